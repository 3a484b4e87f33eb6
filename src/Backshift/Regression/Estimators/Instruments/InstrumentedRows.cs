using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>What two-stage least squares is run on: one series' rows or a panel's, after any transform.</summary>
/// <param name="Names">The names of the regressors, with any constant.</param>
/// <param name="Columns">Their values.</param>
/// <param name="Response">The left side.</param>
/// <param name="InstrumentNames">The names of all the instruments, with any constant.</param>
/// <param name="Instruments">Their values.</param>
/// <param name="Rows">The period and unit of each row.</param>
internal sealed record InstrumentedRows(
    string[] Names,
    double[][] Columns,
    double[] Response,
    string[] InstrumentNames,
    double[][] Instruments,
    RowIndex Rows
)
{
    public required Clustering Clustering { get; init; }

    /// <summary>The effects that were removed beforehand, and cost degrees of freedom.</summary>
    public int Absorbed { get; init; }

    /// <summary>Words to follow "is collinear" in a refusal.</summary>
    public string Context { get; init; } = "";

    /// <inheritdoc cref="LinearFit.Source"/>
    public RegressionData? Source { get; init; }

    /// <summary>The number of independent rows.</summary>
    public int Dimensions => Rows.Count - Absorbed;

    public static InstrumentedRows Of(RegressionData data) =>
        new(data.Names, data.Columns, data.Response, data.InstrumentNames(), data.InstrumentColumns(), data.Rows)
        {
            Clustering = data.Clustering,
            Source = data,
        };

    /// <summary>y - X b.</summary>
    public double[] ResidualsAt(double[] coefficients) => LinearCombination.Residuals(Response, Columns, coefficients);

    /// <summary>Refuses what least squares would refuse, so that a collinear term is named as such.</summary>
    public void RequireEstimable(double[] fixedValues, CancellationToken cancellation)
    {
        if (Source is not null)
        {
            Source.RequireEstimable(fixedValues, cancellation);
            return;
        }

        _ = new LinearFit(Names, Columns, Response, Rows, fixedValues, Absorbed, Context, cancellation);
    }
}
