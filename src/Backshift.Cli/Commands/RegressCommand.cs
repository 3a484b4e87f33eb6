using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Cli.Commands;

internal sealed partial class RegressCommand : FitCommand
{
    private const long LargestMatrixFile = 128L << 20;

    private readonly Option<string> errors = new("--errors") { HelpName = "ar1|ar2|arma(p,q)", Description = "The process of the errors; without --method, it is fitted by ml" };
    private readonly Choice<RegressionMethod> method = new("--method", "The estimator (default: ols, which with instruments is two-stage least squares)");
    private readonly Option<bool> twoStep = new("--two-step") { Description = "Do not iterate prais-winsten or cochrane-orcutt" };
    private readonly Option<string> rho = new("--rho") { HelpName = "residual|theil|durbin|NUMBER", Description = "How feasible GLS estimates rho, or its known value" };
    private readonly Option<string> errorCovariance = new("--error-covariance") { HelpName = "FILE", Description = "GLS with this known covariance of the errors: one line of numbers for each observation" };
    private readonly Choice<InformationCriterion> criterion = new("--criterion", "Choose the length of each lag(x,a:b) and pdl term, up to the one written");
    private readonly Option<bool> candidates = new("--candidates") { Description = "List every lag length that --criterion compared" };

    public RegressCommand()
        : base("regress", "Fit a regression with serially correlated errors, distributed lags or instruments", Tests(),
            "regress data/classic/us-macro.csv \"log(m1) ~ log(gdp) + log(cpi)\" --se hac --hac-lags 5",
            "regress data/classic/us-macro.csv \"inflation ~ unemp + tbill\" --errors ar1 --to 1999-Q4 --horizon 4",
            "regress data/classic/orange-juice.csv \"100*diff(log(price/ppi)) ~ pdl(fdd,8,2)\"") =>
        this.AddOptions(errors, method, twoStep, rho, errorCovariance, criterion, candidates);

    protected override ParametricModel Specify(ParseResult parsed)
    {
        if (!parsed.Has(criterion))
        {
            parsed.Refuse("needs --criterion", candidates);
        }

        var model = new RegressionModel
        {
            Method = method.Read(parsed),
            Errors = parsed.GetValue(errors) is { } text ? ReadErrors(text) : null,
            TwoStep = parsed.GetValue(twoStep),
            ErrorCovariance = parsed.GetValue(errorCovariance) is { } path ? ReadMatrix(path) : null,
            Criterion = criterion.Read(parsed),
        };
        return parsed.GetValue(rho)?.ToLowerInvariant() switch
        {
            null => model,
            "residual" => model with { RhoEstimator = RhoEstimator.Residual },
            "theil" => model with { RhoEstimator = RhoEstimator.Theil },
            "durbin" => model with { RhoEstimator = RhoEstimator.Durbin },
            var number when double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) => model with { Rho = value },
            var other => throw new InputException($"--rho takes {rho.HelpName}, not '{other}'."),
        };
    }

    protected override Func<Fit, ForecastOptions, IEnumerable<IDescribable?>> Extras(ParseResult parsed) =>
        parsed.GetValue(candidates) ? (fit, _) => [((RegressionFit)fit).Search] : base.Extras(parsed);

    private static Dictionary<string, Func<TestSpec, FitTest>> Tests()
    {
        static bool Drops(TestSpec spec) => spec.Variant(("zero", false), ("drop", true));
        return new(TestNames.OfSeries())
        {
            ["residual-t"] = _ => new ResidualT(),
            ["durbin-watson"] = _ => new DurbinWatson(),
            ["breusch-godfrey"] = spec => (spec.Lags() is { } lags ? new BreuschGodfrey(lags) : new()) with { DropPresample = Drops(spec) },
            ["durbin-f"] = spec => (spec.Lags() is { } lags ? new DurbinF(lags) : new()) with { DropPresample = Drops(spec) },
            ["durbin-h"] = _ => new DurbinH(),
            ["modified-box-pierce"] = spec => spec.Lags() is { } lags ? new ModifiedBoxPierce(lags) : new(),
            ["common-factor"] = _ => new CommonFactor(),
            ["sims"] = spec => spec.Lags() is { } leads ? new Sims(leads) : new(),
            ["hansen-j"] = _ => new HansenJ(),
        };
    }

    private static ArmaErrors ReadErrors(string text)
    {
        Match match = ErrorsPattern().Match(text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant());
        int Order(string group) => match.Groups[group].Success ? int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : 0;
        return match.Success ? new ArmaErrors(Order("p"), Order("q")) : throw new InputException($"--errors takes ar1, ar2, ma1 or \"arma(p,q)\", with any orders, not '{text}'.");
    }

    private static double[,] ReadMatrix(string path)
    {
        string[] lines = !File.Exists(path) ? throw new InputException($"--error-covariance: there is no file '{path}'.")
            : new FileInfo(path).Length > LargestMatrixFile ? throw new InputException($"--error-covariance: '{path}' is past the limit of 128 MB.")
            : [.. File.ReadLines(path).Where(line => !string.IsNullOrWhiteSpace(line))];
        string[][] cells = Array.ConvertAll(lines, line => line.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        if (Array.FindIndex(cells, row => row.Length != cells.Length) is >= 0 and var uneven)
        {
            throw new InputException(Invariant($"--error-covariance takes a square of numbers with no header, but '{path}' has {cells.Length} rows, and {cells[uneven].Length} cells in row {uneven + 1}."));
        }

        var matrix = new double[cells.Length, cells.Length];
        for (int i = 0; i < matrix.Length; i++)
        {
            matrix[i / cells.Length, i % cells.Length] = OptionValues.Number("--error-covariance", cells[i / cells.Length][i % cells.Length]);
        }

        return matrix;
    }

    [GeneratedRegex(@"^(ar(?<p>[0-9]{1,6})|ar\((?<p>[0-9]{1,6})\)|ma(?<q>[0-9]{1,6})|ma\((?<q>[0-9]{1,6})\)|arma\((?<p>[0-9]{1,6}),(?<q>[0-9]{1,6})\))$")]
    private static partial Regex ErrorsPattern();
}
