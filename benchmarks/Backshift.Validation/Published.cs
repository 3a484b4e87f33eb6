using System.Globalization;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Volatility;

namespace Backshift.Validation;

/// <summary>How closely a row of published figures is met.</summary>
/// <param name="Label">The source.</param>
/// <param name="Count">The number of figures.</param>
/// <param name="FewestPrinted">The significant digits of the shortest.</param>
/// <param name="MostPrinted">Those of the longest.</param>
/// <param name="Digits">The least of -log10 of the relative errors, each capped at the digits printed.</param>
/// <param name="AsPrinted">How many are within one unit of their last digit.</param>
internal sealed record Agreement(string Label, int Count, int FewestPrinted, int MostPrinted, double Digits, int AsPrinted)
{
    public static Agreement Of(string label, string printed, params IEnumerable<double> found)
    {
        (int Printed, double Digits, bool Met)[] figures = [.. printed.Split(' ').Zip(found, (text, value) =>
        {
            int digits = text.Split('E')[0].Where(char.IsAsciiDigit).SkipWhile(digit => digit == '0').Count();
            double published = double.Parse(text, CultureInfo.InvariantCulture), error = Math.Abs(value - published);
            return (digits, Math.Min(digits, -Math.Log10(error / Math.Abs(published))), error <= Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(published))) + 1 - digits));
        })];
        return new(label, figures.Length, figures.Min(f => f.Printed), figures.Max(f => f.Printed), figures.Min(f => f.Digits), figures.Count(f => f.Met));
    }
}

/// <summary>NIST's certified regressions, Fiorentini, Calzolari and Panattoni's GARCH benchmark, and the tables of Greene's chapter on serial correlation.</summary>
internal static class Published
{
    public static IReadOnlyList<Agreement> Compare(string data) => [.. Nist(Path.Combine(data, "nist")), .. Garch(Path.Combine(data, "classic")), .. Greene(Path.Combine(data, "classic"))];

    private static IEnumerable<Agreement> Nist(string folder)
    {
        Fit Regress(string file, string formula) => new RegressionModel(formula).Fit(TableFile.Read(Path.Combine(folder, file + ".csv"), new ReadOptions { TimeColumn = "none" }));
        static string Polynomial(int degree) => "y ~ x" + string.Concat(Enumerable.Range(2, degree - 1).Select(power => Invariant($" + I(x^{power})")));
        return
        [
            .. Both("NIST Longley", Regress("longley", "y ~ x1 + x2 + x3 + x4 + x5 + x6"),
                "-3482258.63459582 15.0618722713733 -0.358191792925910E-01 -2.02022980381683 -1.03322686717359 -0.511041056535807E-01 1829.15146461355",
                "890420.383607373 84.9149257747669 0.334910077722432E-01 0.488399681651699 0.214274163161675 0.226073200069370 455.478499142212"),
            .. Both("NIST Pontius", Regress("pontius", Polynomial(2)),
                "0.673565789473684E-03 0.732059160401003E-06 -0.316081871345029E-14",
                "0.107938612033077E-03 0.157817399981659E-09 0.486652849992036E-16"),
            .. Both("NIST Wampler4", Regress("wampler4", Polynomial(5)),
                string.Join(' ', Enumerable.Repeat("1.00000000000000", 6)),
                "215232.624678170 236355.173469681 77934.3524331583 10147.5507550350 564.566512170752 11.2324854679312"),
            .. Both("NIST Filip", Regress("filip", Polynomial(10)),
                "-1467.48961422980 -2772.17959193342 -2316.37108160893 -1127.97394098372 -354.478233703349 -75.1242017393757 -10.8753180355343 -1.06221498588947 -0.670191154593408E-01 -0.246781078275479E-02 -0.402962525080404E-04",
                "298.084530995537 559.779865474950 466.477572127796 227.204274477751 71.6478660875927 15.2897178747400 2.23691159816033 0.221624321934227 0.142363763154724E-01 0.535617408889821E-03 0.896632837373868E-05"),
        ];
    }

    private static IEnumerable<Agreement> Garch(string folder)
    {
        Series returns = TableFile.Read(Path.Combine(folder, "mark-pound.csv"))["return"];
        GarchFit fit = new GarchModel().Fit(returns);
        return
        [
            Agreement.Of("GARCH benchmark, estimates", "-0.00619041 0.0107613 0.153134 0.805974", Estimates(fit)),
            Agreement.Of("GARCH benchmark, `hessian`", "0.00846212 0.00285271 0.0265228 0.0335527", Errors(fit.WithCovariance(CovarianceKind.Hessian))),
            Agreement.Of("GARCH benchmark, `opg`", "0.00843359 0.00132298 0.0139737 0.0165604", Errors(fit.WithCovariance(CovarianceKind.Opg))),
            Agreement.Of("GARCH benchmark, `sandwich`", "0.00918935 0.00649319 0.0535317 0.0724614", Errors(fit.WithCovariance(CovarianceKind.Sandwich))),
            Agreement.Of("The same model in gretl 2022c, `information`", "0.00837629 0.00192881 0.0194012 0.0218399", Errors(fit.WithCovariance(CovarianceKind.Information))),
            Agreement.Of("The same model in gretl 2022c, `bollerslev-wooldridge`", "0.00873092 0.00312364 0.0273219 0.0301509", Errors(fit)),
            Agreement.Of("Greene, ARCH test of the same returns", "192.37", new ArchLm(10).Run(returns.Values).Statistic!.Value),
        ];
    }

    private static IEnumerable<Agreement> Greene(string folder)
    {
        Table macro = TableFile.Read(Path.Combine(folder, "us-macro.csv"));
        Table states = TableFile.Read(Path.Combine(folder, "state-production.csv"), new ReadOptions { IdColumn = "state", TimeColumn = "year" });
        RegressionFit money = new RegressionModel("log(m1) ~ log(gdp) + log(cpi)").Fit(macro), phillips = new RegressionModel("diff(inflation) ~ unemp").Fit(macro);
        var production = new PanelModel("log(gsp) ~ log(pc) + log(hwy) + log(water) + log(util) + log(emp) + unemp");
        return
        [
            .. Both("Greene, money demand", money, "-1.6331 0.2871 0.9718", "0.2286 0.04738 0.03377"),
            Agreement.Of("Greene, money demand, Newey-West errors", "0.3335 0.07806 0.06585", Errors(money.WithCovariance(Covariance.NeweyWest(lags: 5)))),
            Agreement.Of("Greene, money demand, R² and Durbin-Watson", "0.98952 0.02477", money.RSquared!.Value, money.Test(new DurbinWatson()).Statistic!.Value),
            .. Both("Greene, Phillips curve", phillips, "0.49189 -0.0901", "0.7405 0.1257"),
            .. Both("Greene, states, pooled and clustered", (production with { Effects = PanelEffects.Pooled, Covariance = CovarianceKind.Cluster }).Fit(states),
                "1.9260 0.3120 0.05888 0.1186 0.00856 0.5497 -0.00727", "0.2143 0.04678 0.05078 0.0345 0.0406 0.0677 0.002946"),
            .. Both("Greene, states, fixed effects", production.Fit(states), "0.2350 0.07675 0.0786 -0.11478 0.8011 -0.005179", "0.02621 0.03124 0.0150 0.01814 0.02976 0.000980"),
            .. Both("Greene, states, fixed effects with AR(1)", (production with { Errors = new ArmaErrors(1) }).Fit(states),
                "0.04041 -0.05831 0.04934 -0.07459 1.0534 -0.002924 0.717897", "0.02383 0.06101 0.02098 0.02759 0.03677 0.000817"),
        ];
    }

    private static Agreement[] Both(string label, Fit fit, string estimates, string errors) =>
        [Agreement.Of($"{label}, estimates", estimates, Estimates(fit)), Agreement.Of($"{label}, standard errors", errors, Errors(fit))];

    private static IEnumerable<double> Estimates(Fit fit) => fit.Coefficients.Select(coefficient => coefficient.Estimate);

    private static IEnumerable<double> Errors(Fit fit) => fit.Coefficients.Select(coefficient => coefficient.StandardError);
}
