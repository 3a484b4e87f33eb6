using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Arima;

/// <summary>The parts of an ARIMA fit's summary that say what its numbers mean.</summary>
internal static class ArimaSummary
{
    private const string MeanNote = "const is the mean of the series, not the intercept of its difference equation.";

    private const string InterceptNote =
        "const is the intercept of the regression, whose errors follow the ARMA model.";

    private const string DriftNote = "drift is the slope per period, with t = 1 at the first period of the data.";

    private const string PresampleNote =
        "Before the first row, the argument of a rational term counts as zero; where it never reaches zero, "
        + "or the model is differenced, it counts as its first value.";

    private const string ConditionalNote =
        "The fit conditions on the first p values, with earlier shocks zero, and sigma2 divides by the observations "
        + "less the coefficients. Criteria compare only fits on the same observations.";

    private const string DirectNote =
        "The mean and any regressors were taken out by least squares first. Standard errors are this method's own in "
        + "large samples, with the errors' serial correlation allowed for.";

    /// <summary>
    /// The constant of the difference equation, AR(1) times the mean, which many programs report in its place.
    /// </summary>
    public static IEnumerable<Field> Intercept(ArimaFit fit)
    {
        ArmaStructure structure = fit.Specification.Structure;
        if (!ConstantIsMean(fit) || structure.ArDegree == 0)
        {
            return [];
        }

        double[] estimates = fit.Estimation.Values;
        double mean = estimates[structure.Count];
        double intercept = mean * structure.Polynomial(estimates, isAr: true).Sum();
        return [new("intercept", "implied intercept", intercept)];
    }

    /// <summary>The equation, any notes, and the roots.</summary>
    public static IEnumerable<Section?> Sections(ArimaFit fit)
    {
        string[] equation = [new EquationText(fit).ToString()];
        List<Message> notes = Notes(fit);
        return
        [
            new NoteSection("equation", "Equation (L is the lag operator)", equation) { IsCode = true },
            notes.Count == 0 ? null : new NoteSection("notes", "", notes),
            .. ArimaRoots.Sections(fit.Specification.Structure, fit.Estimation.Values),
        ];
    }

    /// <summary>What to try next, given the first thing that the default tests found.</summary>
    public static Message Advice(ArimaFit fit, Finding finding)
    {
        if (finding == Finding.SerialCorrelation)
        {
            return Message.Of($"Try more AR or MA terms, or leave out {Setting.Order} to search.");
        }

        Message? robust = RobustCovariance(fit);
        if (finding == Finding.ChangingVariance)
        {
            Message orRobust = robust is null ? "" : ", " + robust;
            return Message.Of($"The intervals assume a constant variance: try a log{orRobust}, or garch.");
        }

        Message andRobust = robust is null ? "" : ", and try " + robust;
        return Message.Of($"The estimates stand, but the intervals are approximate: look for outliers{andRobust}.");
    }

    /// <summary>The robust covariance that the fit's estimator offers, if any.</summary>
    private static Message? RobustCovariance(ArimaFit fit)
    {
        if (fit.Estimation.Offered.Contains(CovarianceKind.Sandwich))
        {
            return Setting.Covariance.With(CovarianceKind.Sandwich);
        }

        return fit.Estimation.Offered.Contains(CovarianceKind.HC1) ? Setting.Covariance.With(CovarianceKind.HC1) : null;
    }

    private static bool ConstantIsMean(ArimaFit fit) =>
        fit.Specification.HasConstant && !fit.Specification.HasDrift && fit.Regressors.Length == 0;

    private static List<Message> Notes(ArimaFit fit)
    {
        List<Message> notes = [];
        if (fit.Specification.HasConstant)
        {
            notes.Add(ConstantIsMean(fit) ? MeanNote : InterceptNote);
        }

        if (fit.Specification.HasDrift)
        {
            notes.Add(DriftNote);
        }

        if (fit.Rationals.Length > 0)
        {
            notes.Add(PresampleNote);
        }

        if (fit.EstimatedBy is EstimationMethod.Css or EstimationMethod.OneStep)
        {
            notes.Add(ConditionalNote);
        }
        else if (fit.EstimatedBy is not (EstimationMethod.Ml or EstimationMethod.Uls))
        {
            notes.Add(DirectNote);
        }

        if (fit.Search is { } search)
        {
            notes.Add(SearchNote(search));
        }

        return notes;
    }

    private static Message SearchNote(ModelSearch search)
    {
        string criterion = ModelSearch.Label(search.Criterion);
        int count = search.Candidates.Count;
        int passedOver = search.Candidates.Count(candidate => candidate.PassedOver is not null);
        return Message.Of($"Chosen by {criterion} from {count} candidates on one sample and one differencing, ")
            + Message.Of($"of which {passedOver} were passed over; {Setting.Candidates} lists them.");
    }
}
