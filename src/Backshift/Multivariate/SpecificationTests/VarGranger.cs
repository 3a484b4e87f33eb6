using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Multivariate;

/// <summary>
/// Granger's (1969) test in a vector autoregression: the F test of one series' lags in another's equation, with that
/// equation's degrees of freedom and under the fit's own covariance. Its name is <c>granger[cause>effect]</c>.
/// </summary>
/// <param name="Cause">The series whose lags are tested.</param>
/// <param name="Effect">The series in whose equation they stand.</param>
[JsonConverter(typeof(BackshiftJsonConverter<VarGranger>))]
public sealed record VarGranger(string Cause, string Effect) : FitTest
{
    /// <summary>The series whose lags are tested.</summary>
    public string Cause
    {
        get;
        init => field = Guard.NotNull(value);
    } = Guard.NotNull(Cause);

    /// <summary>The series in whose equation they stand.</summary>
    public string Effect
    {
        get;
        init => field = Guard.NotNull(value);
    } = Guard.NotNull(Effect);

    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        var system = VarFit.Require(fit, "granger");
        if (system.Rank is not null)
        {
            throw new InputException(
                "The granger test does not apply to an error-correction model, where a series acts through the "
                    + Message.Of($"relations too. Test its coefficients as restrictions, or leave out {Setting.Rank}.")
            );
        }

        int cause = system.PlaceOf(Cause);
        int effect = system.PlaceOf(Effect);
        if (cause == effect)
        {
            throw new InputException($"The granger test needs two different series, not {Wording.Quote(Cause)} twice.");
        }

        VarDesign design = system.Design;
        int equationStart = effect * design.RegressorsAt(system.Lags);
        int[] places =
        [
            .. Enumerable.Range(0, system.Lags).Select(k => equationStart + design.RegressorsAt(k) + cause),
        ];
        string name = $"granger[{system.SeriesNames[cause]}>{system.SeriesNames[effect]}]";
        return new JointHypothesis(name, "Granger causality", Wording.Count(system.Lags, "lag")).Test(fit, places);
    }
}
