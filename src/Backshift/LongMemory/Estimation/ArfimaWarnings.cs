using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>
/// The warnings of an ARFIMA estimate: a boundary, a common factor, a second maximum, or data that is not stationary.
/// </summary>
internal sealed class ArfimaWarnings
{
    /// <summary>Past this, |d| is at the limit of the search.</summary>
    private const double LimitingD = 0.4998;

    /// <summary>Past this, an inverse AR root is at the limit of the search.</summary>
    private const double LimitingArRoot = 0.9993;

    /// <summary>Within this distance of 0.5 or -0.5, d is at the boundary.</summary>
    private const double BoundaryDistance = 0.01;

    /// <summary>Within this distance it is too, if the boundary is also within two standard errors.</summary>
    private const double WidestBoundaryDistance = 0.05;

    /// <summary>A second maximum matters if its log-likelihood is lower by less than this.</summary>
    private const double SecondMaximumGap = 2;

    /// <summary>It must also have a d that differs by more than this.</summary>
    private const double SecondMaximumDistance = 0.2;

    /// <summary>
    /// A shorter sample is small. In simulations the 95% interval of the mean still covers under 90% at 200.
    /// </summary>
    private const int AdequateSample = 250;

    private readonly ArfimaParameters process;
    private readonly ArfimaMapping model;

    /// <summary>Begins with the warnings that the AR and MA roots raise.</summary>
    public ArfimaWarnings(ArfimaParameters process, ArfimaMapping model)
    {
        this.process = process;
        this.model = model;
        var structure = new ArmaStructure([model.ArOrder, model.MaOrder], [1]);
        double[] coefficients = [.. process.Ar, .. process.Ma];
        (List<Warning> warnings, string?[] caveats) = ArimaRoots.Examine(structure, coefficients, model.ArmaOrder);
        Warnings = warnings;
        Caveats = [null, .. caveats];
        if (warnings.Count > 0)
        {
            RootProblem = warnings[0].Code == WarningCode.Boundary ? "a root near the unit circle" : "a common factor";
        }
    }

    public List<Warning> Warnings { get; }

    /// <summary>For d and each AR and MA coefficient, why its standard error is unreliable.</summary>
    public string?[] Caveats { get; }

    /// <summary>Why a search of orders passes over this model, or null.</summary>
    public string? RootProblem { get; }

    public static Warning[] SmallSample(int observations)
    {
        if (observations >= AdequateSample)
        {
            return [];
        }

        string message =
            $"With only {Wording.Count(observations, "observation")}, "
            + "d is imprecise, and the intervals of d and of the mean are too narrow.";
        return [new Warning(WarningCode.SmallSample, message)];
    }

    /// <summary>
    /// Which of d and the AR and MA coefficients get no standard error: the fixed ones, and those at a limit of the
    /// search, where the gradient is not zero and so the Hessian says nothing.
    /// </summary>
    public bool[] Held()
    {
        bool[] held = Array.ConvertAll(model.FixedValues, double.IsFinite);
        held[0] |= Math.Abs(process.D) > LimitingD;
        if (!ArfimaParameters.RootsWithin(process.Ar, ArfimaParameters.ArSign, LimitingArRoot))
        {
            held.AsSpan(1, model.ArOrder).Fill(true);
        }

        return held;
    }

    /// <summary>Adds the warnings about the search and about d.</summary>
    /// <param name="standardError">The standard error of d, or NaN.</param>
    /// <param name="maxima">The maxima of the likelihood, highest first.</param>
    /// <param name="localWhittle">The local Whittle estimate of d, where the sample gives one.</param>
    public void ExamineMemory(double standardError, LocalMaximum[] maxima, Coefficient? localWhittle)
    {
        if (!maxima[0].Converged)
        {
            const string Stopped = "The search stopped before it reached a maximum. Try fewer AR and MA terms.";
            Warnings.Add(new Warning(WarningCode.NotConverged, Stopped));
        }

        if (IsMemoryAtBoundary(standardError))
        {
            Caveats[0] = "at the boundary";
            Warnings.Add(BoundaryWarning());
        }
        else if (model.ArOrder == 0 && localWhittle is not null && IsSignificantlyNonstationary(localWhittle))
        {
            Warnings.Add(NonstationaryWarning(localWhittle));
        }

        LocalMaximum? second = maxima.Skip(1).FirstOrDefault(other => IsSecondMaximum(other, maxima[0]));
        if (second is not null)
        {
            Warnings.Add(SecondMaximumWarning(second, maxima[0]));
        }
    }

    private static bool IsSignificantlyNonstationary(Coefficient d) =>
        d.Estimate - (2 * d.StandardError) > ArfimaParameters.StationaryD;

    private static Warning NonstationaryWarning(Coefficient localWhittle)
    {
        string d = Wording.Number(localWhittle.Estimate, digits: 3);
        Message message =
            $"The low frequencies alone put d at {d}, where a series is not stationary. "
            + Message.Of($"Difference it, with {Setting.Differences}, or add an AR term.");
        return new Warning(WarningCode.Nonstationary, message);
    }

    private bool IsMemoryAtBoundary(double standardError)
    {
        if (!model.HasFreeD)
        {
            return false;
        }

        // The exact likelihood falls without bound at 0.5, so that even a random walk stops a little short of it.
        double distance = ArfimaParameters.StationaryD - Math.Abs(process.D);
        return distance < BoundaryDistance || distance < Math.Min(WidestBoundaryDistance, 2 * standardError);
    }

    private Warning BoundaryWarning()
    {
        string finding =
            $"d is {Wording.Number(process.D, digits: 4)}, at the edge of (-0.5, 0.5), "
            + "where its standard error and the intervals are unreliable.";
        Message advice =
            process.D > 0
                ? Message.Of($"The series is probably not stationary: difference it, with {Setting.Differences}.")
                : "The series may be over-differenced, or an AR root may be standing in for the memory.";
        return new Warning(WarningCode.Boundary, Message.Of($"{finding} {advice}"));
    }

    private bool IsSecondMaximum(LocalMaximum other, LocalMaximum best) =>
        other.Converged
        && other.Value > best.Value - SecondMaximumGap
        && Math.Abs(model.ToProcess(other.Point).D - process.D) > SecondMaximumDistance;

    private Warning SecondMaximumWarning(LocalMaximum second, LocalMaximum best)
    {
        string d = Wording.Number(model.ToProcess(second.Point).D, digits: 3);
        string gap = Wording.Number(best.Value - second.Value, digits: 2);
        string message =
            $"Another maximum, with d = {d}, is only {gap} lower in log-likelihood. "
            + "The data hardly tells long memory from the AR and MA terms.";
        return new Warning(WarningCode.SecondMaximum, message);
    }
}
