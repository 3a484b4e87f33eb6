namespace Backshift.Volatility;

/// <summary>The fitted equations of the mean and the variance, with their signs.</summary>
internal static class GarchEquations
{
    public static string[] Of(VarianceProcess process, string response)
    {
        (Specification model, double[] values) = (process.Model, process.Parameters);
        bool dynamic = model.Ar + model.Ma > 0, log = model.IsLogarithmic;
        string level = log ? "log h(t{0})" : "h(t{0})";
        string mean = Sum(
        [
            .. values[..model.FirstAr].Zip(model.Constant ? ["", .. model.MeanTerms] : model.MeanTerms),
            .. values[model.Delta..model.Omega].Zip([model.InMean == InMean.Variance ? "h(t)" : "sqrt(h(t))"]),
        ]);
        string arma = Sum([.. Lagged(values[model.FirstAr..model.FirstMa], "u(t{0})"), .. Lagged(values[model.FirstMa..model.Delta], "e(t{0})")]);
        string variance = Sum(
        [
            (values[model.Omega], ""),
            .. Lagged(process.Alphas, log ? "(|z(t{0})| - E|z|)" : "e(t{0})^2"),
            .. Lagged(model.IsAsymmetric ? process.Gammas : [], log ? "z(t{0})" : "e(t{0})^2 [e(t{0}) < 0]"),
            .. Lagged(process.Betas, level),
            .. values[model.FirstVarianceTerm..].Zip(model.VarianceTerms),
        ]);
        return
        [
            $"{response} = {(mean == "" ? "" : mean + " + ")}{(dynamic ? "u(t)" : "e(t)")}",
            .. dynamic ? [$"u(t) = {arma} + e(t)"] : (string[])[],
            "e(t) = sqrt(h(t)) z(t)",
            $"{At(level, 0)} = {variance}",
        ];
    }

    private static string At(string pattern, int lag) => pattern.Replace("{0}", lag == 0 ? "" : Wording.Integer(-lag), StringComparison.Ordinal);

    private static IEnumerable<(double, string)> Lagged(double[] coefficients, string pattern) => coefficients.Select((value, i) => (value, At(pattern, i + 1)));

    private static string Sum((double Value, string Term)[] terms) =>
        string.Concat(terms.Select((part, i) => $"{(part.Value < 0 ? (i == 0 ? "-" : " - ") : i == 0 ? "" : " + ")}{Wording.Number(Math.Abs(part.Value), 4)} {part.Term}".TrimEnd()));
}
