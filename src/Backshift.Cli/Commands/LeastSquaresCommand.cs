using System.CommandLine;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>
/// A command that fits by least squares, and so takes weights and clusters, and has variance inflation.
/// </summary>
internal abstract class LeastSquaresCommand : FitCommand
{
    private readonly TextOption weights = new(
        "--weights",
        "COLUMN",
        "Weighted least squares: a row's variance is inverse to its weight"
    );
    private readonly TextOption cluster = new(
        "--cluster",
        "COLUMN",
        "Cluster the standard errors by this column, of text or numbers"
    );
    private readonly FlagOption inflation = new(
        "--vif",
        "List each regressor's variance inflation factor",
        OptionTraits.AddsTable
    );

    protected LeastSquaresCommand(string name, string description, TestTable tests)
        : base(name, description, tests)
    {
        this.AddOptions(weights, cluster, inflation);
    }

    public override IReadOnlyList<string>? Columns(ParseResult parsed, Formula? formula)
    {
        if (formula is null || base.Columns(parsed, formula) is not { } own)
        {
            return null;
        }

        IEnumerable<string> ColumnsBehind(string name) =>
            formula.Definitions.ContainsKey(name) ? LetOption.ColumnsOf($"`{name}`", formula) : [name];

        string?[] named = [parsed.GetValue(weights), parsed.GetValue(cluster)];
        IEnumerable<string> more = named.OfType<string>().SelectMany(ColumnsBehind);
        return [.. own, .. more.Except(own, StringComparer.OrdinalIgnoreCase)];
    }

    protected string? ReadWeights(ParseResult parsed) => parsed.GetValue(weights);

    /// <summary>A column of clusters alone implies clustered standard errors.</summary>
    protected override Covariance? ReadCovariance(ParseResult parsed)
    {
        Covariance? chosen = base.ReadCovariance(parsed);
        if (chosen is { Kind: not CovarianceKind.Cluster })
        {
            parsed.Refuse("applies only to --se cluster", cluster);
        }

        return parsed.GetValue(cluster) is { } column ? Covariance.ClusteredBy(column) : chosen;
    }

    /// <summary>Some further results, after the table of variance inflation if that is asked for.</summary>
    protected FurtherResults? WithInflation(ParseResult parsed, FurtherResults? others)
    {
        if (!parsed.GetValue(inflation))
        {
            return others;
        }

        return (fit, options) => [fit.Coefficients.DescribeInflation(), .. others?.Invoke(fit, options) ?? []];
    }
}
