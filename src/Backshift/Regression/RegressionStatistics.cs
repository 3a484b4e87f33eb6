using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>What a regression's summary shows beside its coefficients; all of it is saved. NaN stands for a statistic that does not exist.</summary>
internal sealed record RegressionStatistics(double Variance, double SumOfSquares, double RSquared, double AdjustedRSquared, IReadOnlyList<string> Notes, IReadOnlyList<FirstStage> FirstStages)
{
    public static RegressionStatistics Of(RegressionData data, RegressionEstimate estimate, int coefficients)
    {
        double[] response = RegressionData.Pick(data.Design.Response, estimate.Rows.Periods), about = data.Design.HasConstant ? Vectors.Centered(response) : response;
        double total = Vectors.Dot(about, about), unexplained = total > 0 ? Vectors.Dot(estimate.OneStep, estimate.OneStep) / total : double.NaN;
        int n = response.Length;
        string[] notes = data.Design.HasConstant ? [] : ["With no constant, R2 is about zero, not about the mean."];
        return new(estimate.Variance, Vectors.Dot(estimate.Whitened, estimate.Whitened), 1 - unexplained, 1 - (unexplained * (n - data.Offset) / (n - coefficients)), [.. estimate.Notes, .. notes], estimate.FirstStages);
    }

    public static RegressionStatistics Load(Saved saved) => new(
        saved.Number("sigma2") is >= 0 and var variance ? variance : throw Saved.Damaged("sigma2"), saved.Number("ssr"), saved.Number("r2", missing: true), saved.Number("adjusted_r2", missing: true),
        saved.Texts("notes"), Array.ConvertAll(saved.Children("first_stage"), FirstStage.Load));

    public Saved Save() => new()
    {
        { "sigma2", Variance },
        { "ssr", SumOfSquares },
        { "r2", RSquared },
        { "adjusted_r2", AdjustedRSquared },
        { "notes", Notes },
        { "first_stage", FirstStages.Select(stage => stage.Save()) },
    };

    public Field[] Fields() =>
    [
        new("sigma2", "sigma2", Variance),
        new("sigma", "std. error of the regression", Math.Sqrt(Variance)),
        new("ssr", "sum of squared residuals", SumOfSquares),
        new("r2", "R2", RSquared),
        new("adjusted_r2", "adjusted R2", AdjustedRSquared),
    ];
}
