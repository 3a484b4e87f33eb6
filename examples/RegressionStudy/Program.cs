// Reproduces three studies from the serial-correlation chapter of Greene's Econometric Analysis, and fails if a figure
// is not the printed one. From the repository's root: dotnet run --project examples/RegressionStudy
using System.Globalization;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;

int misses = 0;
Table macro = TableFile.Read("data/classic/us-macro.csv");
MoneyDemand();
PhillipsCurve();
StateProduction();
return misses == 0 ? 0 : 1;

// The residuals are so persistent that the classical standard errors are far too small.
void MoneyDemand()
{
    RegressionFit money = new RegressionModel("log(m1) ~ log(gdp) + log(cpi)").Fit(macro);
    RegressionFit neweyWest = money.WithCovariance(Covariance.NeweyWest(lags: 5));
    Console.WriteLine(new Comparison(("classical", money), ("Newey-West", neweyWest)));
    Check("estimates", "-1.6331 0.2871 0.9718", Estimates(money));
    Check("classical errors", "0.2286 0.04738 0.03377", Errors(money));

    // The book misprints the first of these as 0.3335.
    Check("Newey-West errors", "0.3355 0.07806 0.06585", Errors(neweyWest));
    double durbinWatson = money.Test(new DurbinWatson()).Statistic!.Value;
    Check("R2 and Durbin-Watson", "0.98952 0.02477", money.RSquared!.Value, durbinWatson);
}

// The natural rate of unemployment is where inflation stops changing.
void PhillipsCurve()
{
    RegressionFit phillips = new RegressionModel("diff(inflation) ~ unemp").Fit(macro);
    DerivedEstimates naturalRate = phillips.Derive("-const/unemp");
    TestResult correlation = phillips.Test(new ResidualT());
    Console.WriteLine($"\n{phillips.Describe().With(naturalRate, correlation)}");
    Check("estimates", "0.49189 -0.0901", Estimates(phillips));
    Check("errors", "0.7405 0.1257", Errors(phillips));

    // The book's error of the natural rate, 2.2062, comes from these rounded figures, which nearly cancel. Unrounded,
    // they give 2.2228.
    Check("their covariance", "-0.08973", phillips.Coefficients.CovarianceMatrix()[0, 1]);
    Check("natural rate", "5.46", naturalRate[0].Estimate);
    Check("t of a residual on its lag", "-6.725", correlation.Statistic!.Value);
}

// Munnell's production function for 48 states: with AR(1) errors, private capital all but drops out of the
// fixed-effects fit.
void StateProduction()
{
    var options = new ReadOptions { IdColumn = "state", TimeColumn = "year" };
    Table states = TableFile.Read("data/classic/state-production.csv", options);
    var within = new PanelModel("log(gsp) ~ log(pc) + log(hwy) + log(water) + log(util) + log(emp) + unemp");
    PanelModel pooling = within with { Effects = PanelEffects.Pooled };
    PanelFit pooled = pooling.Fit(states).WithCovariance(CovarianceKind.Cluster);
    PanelFit pooledAr = (pooling with { Errors = new ArmaErrors(1) }).Fit(states);
    PanelFit effects = within.Fit(states);
    PanelFit effectsAr = (within with { Errors = new ArmaErrors(1) }).Fit(states);
    var comparison = new Comparison(
        ("pooled", pooled),
        ("pooled, AR(1)", pooledAr),
        ("fixed", effects),
        ("fixed, AR(1)", effectsAr)
    );
    Console.WriteLine($"\n{comparison}");

    Check("pooled", "1.9260 0.3120 0.05888 0.1186 0.00856 0.5497 -0.00727", Estimates(pooled));
    Check("its clustered errors", "0.2143 0.04678 0.05078 0.0345 0.0406 0.0677 0.002946", Errors(pooled));
    Check("pooled, AR(1)", "2.1463 0.2615 0.06788 0.09225 -0.006299 0.6337 -0.009327", Estimates(pooledAr)[..7]);

    // The book gives the constant the error of const (1 - rho), the coefficient of a column of ones in the transformed
    // regression.
    double rho = pooledAr.Coefficients["ar1"].Estimate;
    double[] errorsAsInBook = Errors(pooledAr)[..7];
    errorsAsInBook[0] *= 1 - rho;
    Check("its errors", "0.01806 0.01338 0.01802 0.01464 0.01432 0.01916 0.00083", errorsAsInBook);

    Check("fixed effects", "0.2350 0.07675 0.0786 -0.11478 0.8011 -0.005179", Estimates(effects));
    Check("its errors", "0.02621 0.03124 0.0150 0.01814 0.02976 0.000980", Errors(effects));
    Check("fixed effects, AR(1)", "0.04041 -0.05831 0.04934 -0.07459 1.0534 -0.002924 0.717897", Estimates(effectsAr));
    Check("its errors", "0.02383 0.06101 0.02098 0.02759 0.03677 0.000817", Errors(effectsAr)[..6]);
}

static double[] Estimates(Fit fit) => [.. fit.Coefficients.Select(coefficient => coefficient.Estimate)];

static double[] Errors(Fit fit) => [.. fit.Coefficients.Select(coefficient => coefficient.StandardError)];

void Check(string what, string printed, params double[] found)
{
    string[] figures = printed.Split(' ');
    if (figures.Length == found.Length && figures.Zip(found, Agrees).All(agrees => agrees))
    {
        Console.WriteLine($"as printed, {what}: {printed}");
        return;
    }

    misses++;
    string foundText = string.Join(' ', found.Select(value => Invariant($"{value:G7}")));
    Console.WriteLine($"DIFFERS, {what}: {printed} is printed, {foundText} was found");
}

// A figure agrees if it is within one unit of the last digit printed, since the book sometimes cuts where it should
// round.
static bool Agrees(string printed, double found)
{
    decimal figure = decimal.Parse(printed, CultureInfo.InvariantCulture);
    double unitOfLastDigit = Math.Pow(10, -figure.Scale);
    return Math.Abs((double)figure - found) <= unitOfLastDigit;
}
