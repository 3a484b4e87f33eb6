using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>The parts of an ARIMA fit's summary that say what its numbers mean.</summary>
internal static class ArimaSummary
{
    /// <summary>The constant of the difference equation, which is what many programs report in place of the mean.</summary>
    public static IEnumerable<Field> Intercept(ArimaFit fit)
    {
        ArmaStructure structure = fit.Specification.Structure;
        double[] values = fit.Estimation.Values;
        return fit.Specification.HasConstant && structure.ArDegree > 0 && fit.Regressors.Length == 0 && !fit.Specification.HasDrift
            ? [new("intercept", "implied intercept", values[structure.Count] * structure.Polynomial(values, isAr: true).Sum())]
            : [];
    }

    public static IEnumerable<Section?> Sections(ArimaFit fit)
    {
        ArimaSpecification specification = fit.Specification;
        List<string> notes = [];
        if (specification.HasConstant)
        {
            notes.Add(fit.Regressors.Length == 0 && !specification.HasDrift ? "const is the mean of the series, not the intercept of its difference equation." : "const is the intercept of the regression, whose errors follow the ARMA model.");
        }

        if (specification.HasDrift)
        {
            notes.Add("drift is the slope per period, with t = 1 at the first period of the data.");
        }

        if (fit.Rationals.Length > 0)
        {
            notes.Add("Before the first row, the argument of a rational term counts as zero; where it never reaches zero, or the model is differenced, it counts as its first value.");
        }

        if (fit.Method is "css" or "one-step")
        {
            notes.Add("The fit conditions on the first p values, with earlier shocks zero, and sigma2 divides by the observations less the coefficients. Criteria compare only fits on the same observations.");
        }
        else if (fit.Method is not ("ml" or "uls"))
        {
            notes.Add("The mean and any regressors were taken out by least squares first. Standard errors are this method's own in large samples, with the errors' serial correlation allowed for.");
        }

        if (fit.Search is { } search)
        {
            int passedOver = search.Candidates.Count(candidate => candidate.PassedOver is not null);
            notes.Add(Invariant($"Chosen by {ModelSearch.Label(search.Criterion)} from {search.Candidates.Count} candidates on one sample and one differencing, of which {passedOver} were passed over; --candidates lists them."));
        }

        return
        [
            new NoteSection("equation", "Equation (L is the lag operator)", [Equation(fit)]) { IsCode = true },
            notes.Count == 0 ? null : new NoteSection("notes", "", notes),
            .. ArimaRoots.Sections(specification.Structure, fit.Estimation.Values),
        ];
    }

    private static string Equation(ArimaFit fit)
    {
        (ArimaSpecification specification, double[] values) = (fit.Specification, fit.Estimation.Values);
        static string Power(int lag) => lag == 1 ? "L" : $"L^{Wording.Integer(lag)}";
        static string Term(double value, string what) => $" {(value < 0 ? '-' : '+')} {Wording.Number(Math.Abs(value), what == "" ? 6 : 4)} {what}".TrimEnd();
        string Factor(ArmaFactor factor) => $"(1{string.Concat(values[factor.Range].Select((value, j) => value == 0 ? "" : Term(factor.Sign * value, Power((j + 1) * factor.Period))))})";
        string Factors(bool isAr) => string.Concat(specification.Structure.Factors.Where(factor => factor.IsAr == isAr && factor.Order > 0).Select(Factor));

        string[] names = specification.LinearNames(fit.Regressors);
        int deterministic = names.Length - fit.Regressors.Length;
        foreach (RationalLag lag in fit.Rationals)
        {
            foreach (int j in lag.Columns)
            {
                Formulas.Regressor column = fit.Regressors[j];
                names[deterministic + j] = $"{(column.FirstLag == 0 ? "" : Power(column.FirstLag) + " ")}({column.Argument.Text}) / {Factor(lag.Denominator)}";
            }
        }

        string regression = string.Concat(names.Select((name, j) => Term(-values[specification.Structure.Count + j], j >= deterministic ? name : name == "const" ? "" : "t")));
        string left = Factors(isAr: true) + string.Concat(specification.Differences.Select(lag => $"(1 - {Power(lag)})"));
        string series = fit.Formula.Response.Text + regression;
        bool bracketed = left != "" && (regression != "" || fit.Formula.Response is Formulas.Call { Function: "+" or "-" });
        return $"{left}{(bracketed ? $"({series})" : " " + series)} = {(Factors(isAr: false) + " e").TrimStart()}".TrimStart();
    }
}
