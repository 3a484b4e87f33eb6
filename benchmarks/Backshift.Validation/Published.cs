using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Volatility;

namespace Backshift.Validation;

/// <summary>
/// NIST's certified regressions, Fiorentini, Calzolari and Panattoni's GARCH benchmark, and the tables of Greene's
/// chapter on serial correlation.
/// </summary>
internal static class Published
{
    public static IReadOnlyList<Agreement> Compare(string dataFolder)
    {
        string nist = Path.Combine(dataFolder, "nist");
        string classic = Path.Combine(dataFolder, "classic");
        return [.. Nist(nist), .. Garch(classic), .. GreeneSeries(classic), .. GreenePanel(classic)];
    }

    private static Agreement[] Nist(string folder)
    {
        Fit Regress(string file, string formula)
        {
            Table table = TableFile.Read(Path.Combine(folder, file + ".csv"), new ReadOptions { TimeColumn = "none" });
            return new RegressionModel(formula).Fit(table);
        }

        Agreement[] longley = Coefficients(
            "NIST Longley",
            Regress("longley", "y ~ x1 + x2 + x3 + x4 + x5 + x6"),
            estimates: "-3482258.63459582 15.0618722713733 -0.358191792925910E-01 -2.02022980381683 "
                + "-1.03322686717359 -0.511041056535807E-01 1829.15146461355",
            errors: "890420.383607373 84.9149257747669 0.334910077722432E-01 0.488399681651699 "
                + "0.214274163161675 0.226073200069370 455.478499142212"
        );
        Agreement[] pontius = Coefficients(
            "NIST Pontius",
            Regress("pontius", Polynomial(degree: 2)),
            estimates: "0.673565789473684E-03 0.732059160401003E-06 -0.316081871345029E-14",
            errors: "0.107938612033077E-03 0.157817399981659E-09 0.486652849992036E-16"
        );
        Agreement[] wampler = Coefficients(
            "NIST Wampler4",
            Regress("wampler4", Polynomial(degree: 5)),
            estimates: string.Join(' ', Enumerable.Repeat("1.00000000000000", 6)),
            errors: "215232.624678170 236355.173469681 77934.3524331583 10147.5507550350 "
                + "564.566512170752 11.2324854679312"
        );
        Agreement[] filip = Coefficients(
            "NIST Filip",
            Regress("filip", Polynomial(degree: 10)),
            estimates: "-1467.48961422980 -2772.17959193342 -2316.37108160893 -1127.97394098372 "
                + "-354.478233703349 -75.1242017393757 -10.8753180355343 -1.06221498588947 "
                + "-0.670191154593408E-01 -0.246781078275479E-02 -0.402962525080404E-04",
            errors: "298.084530995537 559.779865474950 466.477572127796 227.204274477751 "
                + "71.6478660875927 15.2897178747400 2.23691159816033 0.221624321934227 "
                + "0.142363763154724E-01 0.535617408889821E-03 0.896632837373868E-05"
        );
        return [.. longley, .. pontius, .. wampler, .. filip];
    }

    private static string Polynomial(int degree)
    {
        IEnumerable<string> powers = Enumerable.Range(2, degree - 1).Select(power => Invariant($" + I(x^{power})"));
        return "y ~ x" + string.Concat(powers);
    }

    private static Agreement[] Garch(string folder)
    {
        const string Benchmark = "GARCH benchmark";
        const string Gretl = "The same model in gretl 2022c";
        Series returns = TableFile.Read(Path.Combine(folder, "mark-pound.csv"))["return"];
        GarchFit fit = new GarchModel().Fit(returns);
        double archStatistic = new ArchLm(10).Run(returns.Values).Statistic!.Value;

        Agreement ErrorsBy(CovarianceKind kind, string label, string printed) =>
            Agreement.Of(label, printed, Errors(fit.WithCovariance(kind)));

        return
        [
            Agreement.Of($"{Benchmark}, estimates", "-0.00619041 0.0107613 0.153134 0.805974", Estimates(fit)),
            ErrorsBy(CovarianceKind.Hessian, $"{Benchmark}, `hessian`", "0.00846212 0.00285271 0.0265228 0.0335527"),
            ErrorsBy(CovarianceKind.Opg, $"{Benchmark}, `opg`", "0.00843359 0.00132298 0.0139737 0.0165604"),
            ErrorsBy(CovarianceKind.Sandwich, $"{Benchmark}, `sandwich`", "0.00918935 0.00649319 0.0535317 0.0724614"),
            ErrorsBy(
                CovarianceKind.Information,
                $"{Gretl}, `information`",
                "0.00837629 0.00192881 0.0194012 0.0218399"
            ),
            Agreement.Of($"{Gretl}, `bollerslev-wooldridge`", "0.00873092 0.00312364 0.0273219 0.0301509", Errors(fit)),
            Agreement.Of("Greene, ARCH test of the same returns", "192.37", archStatistic),
        ];
    }

    private static Agreement[] GreeneSeries(string folder)
    {
        const string Money = "Greene, money demand";
        Table macro = TableFile.Read(Path.Combine(folder, "us-macro.csv"));
        RegressionFit money = new RegressionModel("log(m1) ~ log(gdp) + log(cpi)").Fit(macro);
        RegressionFit neweyWest = money.WithCovariance(Covariance.NeweyWest(lags: 5));
        double durbinWatson = money.Test(new DurbinWatson()).Statistic!.Value;
        RegressionFit phillips = new RegressionModel("diff(inflation) ~ unemp").Fit(macro);
        return
        [
            .. Coefficients(Money, money, estimates: "-1.6331 0.2871 0.9718", errors: "0.2286 0.04738 0.03377"),
            Agreement.Of($"{Money}, Newey-West errors", "0.3335 0.07806 0.06585", Errors(neweyWest)),
            Agreement.Of($"{Money}, R² and Durbin-Watson", "0.98952 0.02477", money.RSquared!.Value, durbinWatson),
            .. Coefficients("Greene, Phillips curve", phillips, estimates: "0.49189 -0.0901", errors: "0.7405 0.1257"),
        ];
    }

    private static Agreement[] GreenePanel(string folder)
    {
        var options = new ReadOptions { IdColumn = "state", TimeColumn = "year" };
        Table states = TableFile.Read(Path.Combine(folder, "state-production.csv"), options);
        var within = new PanelModel("log(gsp) ~ log(pc) + log(hwy) + log(water) + log(util) + log(emp) + unemp");
        PanelModel pooled = within with { Effects = PanelEffects.Pooled, Covariance = CovarianceKind.Cluster };
        PanelModel autoregressive = within with { Errors = new ArmaErrors(1) };
        return
        [
            .. Coefficients(
                "Greene, states, pooled and clustered",
                pooled.Fit(states),
                estimates: "1.9260 0.3120 0.05888 0.1186 0.00856 0.5497 -0.00727",
                errors: "0.2143 0.04678 0.05078 0.0345 0.0406 0.0677 0.002946"
            ),
            .. Coefficients(
                "Greene, states, fixed effects",
                within.Fit(states),
                estimates: "0.2350 0.07675 0.0786 -0.11478 0.8011 -0.005179",
                errors: "0.02621 0.03124 0.0150 0.01814 0.02976 0.000980"
            ),
            .. Coefficients(
                "Greene, states, fixed effects with AR(1)",
                autoregressive.Fit(states),
                estimates: "0.04041 -0.05831 0.04934 -0.07459 1.0534 -0.002924 0.717897",
                errors: "0.02383 0.06101 0.02098 0.02759 0.03677 0.000817"
            ),
        ];
    }

    private static Agreement[] Coefficients(string label, Fit fit, string estimates, string errors) =>
        [
            Agreement.Of($"{label}, estimates", estimates, Estimates(fit)),
            Agreement.Of($"{label}, standard errors", errors, Errors(fit)),
        ];

    private static IEnumerable<double> Estimates(Fit fit) =>
        fit.Coefficients.Select(coefficient => coefficient.Estimate);

    private static IEnumerable<double> Errors(Fit fit) =>
        fit.Coefficients.Select(coefficient => coefficient.StandardError);
}
