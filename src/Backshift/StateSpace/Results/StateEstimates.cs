using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.StateSpace;

/// <summary>
/// The states of a system in each period of a series, on the scale of the formula's left side. Each part is computed
/// when it is first read.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<StateEstimates>))]
public sealed class StateEstimates : IDescribable
{
    /// <summary>The most numbers that one pass of the smoother may keep.</summary>
    private const long MostNumbers = 100_000_000;

    /// <summary>An array costs the memory of about this many numbers beyond its entries.</summary>
    private const int ArrayOverhead = 8;

    /// <summary>The vectors that the smoother keeps for each period, and one more for each combination.</summary>
    private const int SmootherVectors = 2;

    private const string SeasonalName = "seasonal";
    private const string AdjustedName = "adjusted";

    private readonly StateSpaceSystem system;
    private readonly Series response;
    private readonly double[] regression;
    private readonly double[] errors;
    private readonly CancellationToken cancellation;
    private readonly Lazy<KalmanSmoother> smoother;
    private readonly Lazy<double[][]> filtered;
    private readonly Lazy<double[][]> smoothed;
    private readonly Lazy<StateComponent> signal;
    private readonly Lazy<StateComponents> components;

    /// <summary>
    /// The system describes <paramref name="response"/> less <paramref name="regression"/>, the effect of any
    /// regressors.
    /// </summary>
    internal StateEstimates(
        StateSpaceSystem system,
        Series response,
        double[] regression,
        CancellationToken cancellation
    )
    {
        this.system = system;
        this.response = response;
        this.regression = regression;
        this.cancellation = cancellation;
        errors = [.. response.Zip(regression, (y, effect) => y - effect)];
        smoother = new(CreateSmoother);
        filtered = new(FilterStates);
        smoothed = new(SmoothStates);
        signal = new(SmoothSignal);
        components = new(SmoothComponents);
    }

    /// <summary>The periods.</summary>
    public TimeIndex Time => response.Time;

    /// <summary>The names of the states, in order.</summary>
    public IReadOnlyList<string> StateNames => system.StateNames;

    /// <summary>
    /// Each state with its standard error, leaving out those named as a lag or lead of another, such as
    /// lag(seasonal,1). Where a state is named seasonal, "adjusted" follows: the series less that state.
    /// </summary>
    /// <exception cref="InputException">
    /// The series and the state are too large together; the message gives the limit.
    /// </exception>
    public StateComponents Components => components.Value;

    /// <summary>
    /// The series with each missing value replaced by its expectation given all the others. An observed value has a
    /// standard error of zero.
    /// </summary>
    /// <inheritdoc cref="Components" path="/exception"/>
    public StateComponent Filled => field ??= Fill();

    private IEnumerable<int> AllStates => Enumerable.Range(0, StateNames.Count);

    /// <summary>
    /// The state of a period, counted from 0, given the observations up to it; NaN where a state is still diffuse.
    /// </summary>
    /// <inheritdoc cref="Components" path="/exception"/>
    public ReadOnlySpan<double> Filtered(int period) => filtered.Value[CheckPeriod(period)];

    /// <summary>
    /// The state of a period, counted from 0, given all the observations; NaN where they do not identify a state.
    /// </summary>
    /// <inheritdoc cref="Components" path="/exception"/>
    public ReadOnlySpan<double> Smoothed(int period) => smoothed.Value[CheckPeriod(period)];

    /// <summary>The filled values, and for programs, the system and the states of every period.</summary>
    public Description Describe()
    {
        // Filling in missing values smooths one combination, the signal.
        if (!HasRoomFor(SmootherVectors + 1))
        {
            var leftOut = new Warning(WarningCode.Undefined, $"The states are left out. {TooLargeMessage()}");
            return new Description("States", [], [leftOut]);
        }

        int[] missing = [.. Enumerable.Range(0, Time.Length).Where(t => double.IsNaN(response[t]))];
        Section?[] sections = [system.Section(), StatesTable(), FilledTable(missing)];
        return new Description("States", sections, UnfilledWarning(missing));
    }

    /// <summary>The filled values as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static bool IsLagOrLead(string state) =>
        state.StartsWith("lag(", StringComparison.Ordinal) || state.StartsWith("lead(", StringComparison.Ordinal);

    private int CheckPeriod(int period) => Limits.Check("The period", period, 0, Time.Length - 1);

    private bool HasRoomFor(int vectorsPerPeriod) =>
        (long)Time.Length * (system.Matrices.Size + ArrayOverhead) * vectorsPerPeriod <= MostNumbers;

    private void RequireRoomFor(int vectorsPerPeriod)
    {
        if (!HasRoomFor(vectorsPerPeriod))
        {
            throw new InputException(TooLargeMessage());
        }
    }

    private string TooLargeMessage() =>
        Invariant($"Smoothing {Wording.Count(system.Matrices.Size, "state")} over {Time.Length} periods ")
        + Invariant($"is past the limit of {MostNumbers} stored numbers. Use a shorter sample.");

    private KalmanSmoother CreateSmoother()
    {
        RequireRoomFor(SmootherVectors);
        return new KalmanSmoother(system.Matrices, system.Start, errors, cancellation);
    }

    private double[][] FilterStates()
    {
        RequireRoomFor(SmootherVectors);
        KalmanFilter filter = system.CreateFilter();
        var states = new double[errors.Length][];
        for (int t = 0; t < errors.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            filter.Update(errors[t]);
            states[t] = filter.State.ToArray();
        }

        return states;
    }

    private double[][] SmoothStates()
    {
        if (smoother.Value.IsIdentified)
        {
            return smoother.Value.States();
        }

        // Only the variances tell which states are not identified.
        StateComponent[] states = Smooth([.. AllStates]);
        return [.. Enumerable.Range(0, Time.Length).Select(t => Array.ConvertAll(states, state => state.Estimates[t]))];
    }

    /// <summary>Z a, the series without its regression and its noise.</summary>
    private StateComponent SmoothSignal() => Smooth(["signal"], [system.Matrices.Observation])[0];

    private StateComponents SmoothComponents()
    {
        // The first state is always shown, so that there is at least one component.
        int[] shown = [.. AllStates.Where(i => i == 0 || !IsLagOrLead(StateNames[i]))];
        StateComponent[] states = Smooth(shown);
        int seasonal = Array.FindIndex(states, state => state.Name == SeasonalName);
        if (seasonal < 0 || StateNames.Contains(AdjustedName))
        {
            return new StateComponents(states);
        }

        double loading = system.Observation[shown[seasonal]];
        return new StateComponents([.. states, SeasonallyAdjusted(states[seasonal], loading)]);
    }

    private StateComponent SeasonallyAdjusted(StateComponent seasonal, double loading)
    {
        double[] adjusted = [.. response];
        Vectors.AddScaled(adjusted, seasonal.Estimates.Values, -loading);
        var variances = new double[adjusted.Length];
        for (int t = 0; t < adjusted.Length; t++)
        {
            variances[t] = double.IsNaN(adjusted[t]) ? double.NaN : Math.Pow(loading * seasonal.StandardErrors[t], 2);
        }

        return StateComponent.Of(AdjustedName, Time, adjusted, variances);
    }

    private StateComponent[] Smooth(int[] states)
    {
        string[] names = Array.ConvertAll(states, i => StateNames[i]);
        double[][] axes = Array.ConvertAll(states, i => StateSpaceSystem.Axis(i, StateNames.Count));
        return Smooth(names, axes);
    }

    private StateComponent[] Smooth(string[] names, double[][] combinations)
    {
        RequireRoomFor(SmootherVectors + combinations.Length);
        SmoothedMoments[] all = smoother.Value.Combinations(combinations);
        return [.. names.Zip(all, (name, moments) => StateComponent.Of(name, Time, moments.Means, moments.Variances))];
    }

    private StateComponent Fill()
    {
        double[] values = [.. response];
        var variances = new double[values.Length];
        for (int t = 0; t < values.Length; t++)
        {
            if (!double.IsNaN(values[t]))
            {
                continue;
            }

            double signalVariance = Math.Pow(signal.Value.StandardErrors[t], 2);
            values[t] = signal.Value.Estimates[t] + regression[t];
            variances[t] = double.IsNaN(regression[t]) ? double.NaN : signalVariance + system.NoiseVariance;
        }

        return StateComponent.Of(response.Name, Time, values, variances);
    }

    private TableSection StatesTable()
    {
        TableColumn[] columns =
        [
            new("time", "", t => Time.Label(t)),
            new("filtered", "", t => filtered.Value[t]),
            new("smoothed", "", t => smoothed.Value[t]),
        ];
        return new TableSection("states", "", Time.Length, columns);
    }

    private TableSection? FilledTable(int[] missing)
    {
        if (missing.Length == 0)
        {
            return null;
        }

        TableColumn[] columns =
        [
            new("time", "time", i => Time.Label(missing[i])),
            new("estimate", "estimate", i => Filled.Estimates[missing[i]]),
            new("se", "std. error", i => Filled.StandardErrors[missing[i]]),
        ];
        return new TableSection("filled", $"Missing values of {response.Name}", missing.Length, columns);
    }

    /// <summary>A warning for the first missing value that cannot be filled, if there is one.</summary>
    private Warning[] UnfilledWarning(int[] missing)
    {
        int first = Array.FindIndex(missing, t => double.IsNaN(Filled.Estimates[t]));
        if (first < 0)
        {
            return [];
        }

        string message =
            $"The missing value at {Time.Label(missing[first])} cannot be filled: "
            + "a regressor is missing there, or no observation bears on it.";
        return [new Warning(WarningCode.Undefined, message)];
    }
}
