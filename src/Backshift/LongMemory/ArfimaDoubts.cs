using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>The reasons to doubt an ARFIMA estimate: an edge, a common factor, a second maximum, or data that is not stationary.</summary>
internal sealed class ArfimaDoubts
{
    private readonly ArfimaShape process;
    private readonly ArfimaCoordinates model;

    public ArfimaDoubts(ArfimaShape process, ArfimaCoordinates model)
    {
        (this.process, this.model) = (process, model);
        (Warnings, string?[] caveats) = ArimaRoots.Examine(new ArmaStructure([model.ArOrder, model.MaOrder], [1]), [.. process.Ar, .. process.Ma], model.ArOrder + model.MaOrder);
        Caveats = [null, .. caveats];
        RootTrouble = Warnings.Count == 0 ? null : Warnings[0].Code == WarningCode.Boundary ? "a root near the unit circle" : "a common factor";

        // At a limit of the search the slope is not zero, so the Hessian there says nothing of that parameter.
        bool arAtLimit = !ArfimaShape.RootsWithin(process.Ar, -1, 0.9993);
        Held = [.. model.Given.Select((given, i) => double.IsFinite(given) || (i == 0 ? Math.Abs(process.D) > 0.4998 : i <= model.ArOrder && arAtLimit))];
    }

    public List<Warning> Warnings { get; }

    /// <summary>For d and each AR and MA coefficient, why its standard error is in doubt.</summary>
    public string?[] Caveats { get; }

    /// <summary>Which of them get no standard error.</summary>
    public bool[] Held { get; }

    /// <summary>Why a search passes over this model, or null.</summary>
    public string? RootTrouble { get; }

    /// <summary>Adds the doubts about d, given its standard error, the maxima of the likelihood, and the local Whittle estimate.</summary>
    public void Examine(double standardError, LocalMaximum[] peaks, Coefficient? local)
    {
        if (!peaks[0].Converged)
        {
            Warnings.Add(new(WarningCode.NotConverged, "The search stopped before it reached a maximum. Try fewer AR and MA terms."));
        }

        // The exact likelihood falls without bound at 0.5, so that even a random walk stops a little short of it.
        double room = 0.5 - Math.Abs(process.D);
        if (model.HasFreeD && (room < 0.01 || room < Math.Min(0.05, 2 * standardError)))
        {
            Caveats[0] = "at the boundary";
            Warnings.Add(new(WarningCode.Boundary, $"d is {Wording.Number(process.D, 4)}, at the edge of (-0.5, 0.5), where its standard error and the intervals are unreliable. "
                + (process.D > 0 ? "The series is probably not stationary: difference it, with --differences." : "The series may be over-differenced, or an AR root may be standing in for the memory.")));
        }
        else if (model.ArOrder == 0 && local is not null && local.Estimate - (2 * local.StandardError) > 0.5)
        {
            Warnings.Add(new(WarningCode.Nonstationary, $"The low frequencies alone put d at {Wording.Number(local.Estimate, 3)}, where a series is not stationary. Difference it, with --differences, or add an AR term."));
        }

        if (peaks.Skip(1).FirstOrDefault(peak => peak.Converged && peak.Value > peaks[0].Value - 2 && Math.Abs(model.Decode(peak.Point)![0] - process.D) > 0.2) is { } rival)
        {
            Warnings.Add(new(WarningCode.SecondMaximum, $"Another maximum, with d = {Wording.Number(model.Decode(rival.Point)![0], 3)}, is only {Wording.Number(peaks[0].Value - rival.Value, 2)} lower in log-likelihood. The data hardly tells long memory from the AR and MA terms."));
        }
    }
}
