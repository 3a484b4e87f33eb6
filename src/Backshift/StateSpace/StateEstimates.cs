using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>The states of a system in each period of a series, on the scale of the formula's left side. Each part is computed when it is first read.</summary>
public sealed class StateEstimates : IDescribable
{
    /// <summary>The most numbers that one pass of the smoother may keep.</summary>
    private const long MostNumbers = 100_000_000;

    private readonly StateSpaceSystem system;
    private readonly Series response;
    private readonly double[] regression, errors;
    private readonly Lazy<KalmanSmoother> smoother;
    private readonly Lazy<double[][]> filtered, smoothed;
    private readonly Lazy<StateComponent> signal;
    private readonly Lazy<StateComponents> components;

    /// <summary>The system describes <paramref name="response"/> less <paramref name="regression"/>, the effect of any regressors.</summary>
    internal StateEstimates(StateSpaceSystem system, Series response, double[] regression, CancellationToken cancellation)
    {
        (this.system, this.response, this.regression) = (system, response, regression);
        errors = [.. response.Zip(regression, (y, effect) => y - effect)];
        smoother = new(() => new KalmanSmoother(system.Matrices, system.Start, Affordable(2), cancellation));
        filtered = new(() =>
        {
            KalmanFilter filter = system.CreateFilter();
            return Array.ConvertAll(Affordable(2), error =>
            {
                cancellation.ThrowIfCancellationRequested();
                filter.Update(error);
                return filter.State.ToArray();
            });
        });
        smoothed = new(SmoothStates);
        signal = new(() => Smooth(["signal"], [system.Matrices.Observation])[0]);
        components = new(SmoothComponents);
    }

    /// <summary>The periods.</summary>
    public TimeIndex Time => response.Time;

    /// <summary>The names of the states, in order.</summary>
    public IReadOnlyList<string> StateNames => system.StateNames;

    /// <summary>
    /// Each state with its standard error, leaving out those named as a lag or lead of another, such as lag(seasonal,1). Where a state is named seasonal,
    /// "adjusted" follows: the series less that state.
    /// </summary>
    /// <exception cref="InputException">The series and the state are too large together; the message gives the limit.</exception>
    public StateComponents Components => components.Value;

    /// <summary>The series with each missing value replaced by its expectation given all the others. An observed value has a standard error of zero.</summary>
    /// <inheritdoc cref="Components" path="/exception"/>
    public StateComponent Filled => field ??= StateComponent.Of(
        response.Name,
        Time,
        [.. response.Select((y, t) => double.IsNaN(y) ? signal.Value.Estimates[t] + regression[t] : y)],
        [.. response.Select((y, t) => !double.IsNaN(y) ? 0 : double.IsNaN(regression[t]) ? double.NaN : Math.Pow(signal.Value.StandardErrors[t], 2) + system.NoiseVariance)]);

    /// <summary>The state of a period, counted from 0, given the observations up to it; NaN where a state is still diffuse.</summary>
    /// <inheritdoc cref="Components" path="/exception"/>
    public ReadOnlySpan<double> Filtered(int period) => filtered.Value[Limits.Check("The period", period, 0, Time.Length - 1)];

    /// <summary>The state of a period, counted from 0, given all the observations; NaN where they do not pin a state down.</summary>
    /// <inheritdoc cref="Components" path="/exception"/>
    public ReadOnlySpan<double> Smoothed(int period) => smoothed.Value[Limits.Check("The period", period, 0, Time.Length - 1)];

    /// <summary>The filled values, and for programs, the system and the states of every period.</summary>
    public Description Describe()
    {
        if (!Fits(3))
        {
            return new Description("States", [], [new(WarningCode.Undefined, $"The states are left out. {TooLarge().Message}")]);
        }

        int[] holes = [.. Enumerable.Range(0, Time.Length).Where(t => double.IsNaN(response[t]))];
        return new Description("States",
        [
            system.Section(),
            new TableSection("states", "", Time.Length, [new("time", "", t => Time.Label(t)), new("filtered", "", t => filtered.Value[t]), new("smoothed", "", t => smoothed.Value[t])]),
            holes.Length == 0 ? null : new TableSection("filled", $"Missing values of {response.Name}", holes.Length,
            [
                new("time", "time", i => Time.Label(holes[i])),
                new("estimate", "estimate", i => Filled.Estimates[holes[i]]),
                new("se", "std. error", i => Filled.StandardErrors[holes[i]]),
            ]),
        ],
        holes.Where(t => double.IsNaN(Filled.Estimates[t])).Take(1).Select(t => new Warning(WarningCode.Undefined,
            $"The missing value at {Time.Label(t)} cannot be filled: a regressor is missing there, or no observation bears on it.")));
    }

    /// <summary>The filled values as a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>Each array costs about eight numbers beyond its entries.</summary>
    private bool Fits(int vectors) => (long)Time.Length * (system.Matrices.Size + 8) * vectors <= MostNumbers;

    private double[] Affordable(int vectors) => Fits(vectors) ? errors : throw TooLarge();

    private InputException TooLarge() =>
        new(Invariant($"Smoothing {Wording.Count(system.Matrices.Size, "state")} over {Time.Length} periods is past the limit of {MostNumbers} stored numbers. Use a shorter sample."));

    private StateComponent[] Smooth(string[] names, double[][] combinations)
    {
        Affordable(2 + names.Length);
        return [.. smoother.Value.Combinations(combinations).Select((result, c) => StateComponent.Of(names[c], Time, result.Means, result.Variances))];
    }

    private StateComponent[] Smooth(int[] states) =>
        Smooth(Array.ConvertAll(states, i => StateNames[i]), Array.ConvertAll(states, i => StateSpaceSystem.Axis(i, StateNames.Count)));

    private double[][] SmoothStates()
    {
        if (smoother.Value.IsIdentified)
        {
            return smoother.Value.States();
        }

        // Only the variances tell which states the data leaves open.
        StateComponent[] all = Smooth([.. Enumerable.Range(0, StateNames.Count)]);
        return [.. Enumerable.Range(0, Time.Length).Select(t => Array.ConvertAll(all, state => state.Estimates[t]))];
    }

    private StateComponents SmoothComponents()
    {
        StateComponent[] states = Smooth([.. Enumerable.Range(0, StateNames.Count).Where(i => i == 0 || StateNames[i].Split('(') is not ["lag" or "lead", _, ..])]);
        if (StateNames.Contains("adjusted") || Array.Find(states, state => state.Name == "seasonal") is not { } seasonal)
        {
            return new StateComponents(states);
        }

        double[] adjusted = [.. response];
        double loading = system.Observation[StateNames.ToList().IndexOf("seasonal")];
        Vectors.AddScaled(adjusted, seasonal.Estimates.Values, -loading);
        return new StateComponents([.. states, StateComponent.Of("adjusted", Time, adjusted, [.. seasonal.StandardErrors.Select((error, t) => double.IsNaN(adjusted[t]) ? double.NaN : Math.Pow(loading * error, 2))])]);
    }
}
