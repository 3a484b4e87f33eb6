using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Regression;

/// <summary>
/// What a regression's summary shows beside its coefficients; all of it is saved. NaN stands for a statistic that does
/// not exist.
/// </summary>
internal sealed record RegressionStatistics
{
    private const string UncentredNote = "With no constant, R2 is about zero, not about the mean.";

    /// <summary>The variance of the shocks.</summary>
    public required double Variance { get; init; }

    /// <summary>The sum of the squared whitened residuals.</summary>
    public required double SumOfSquares { get; init; }

    /// <summary>One less the one-step errors' share of the response's variation.</summary>
    public required double RSquared { get; init; }

    public required double AdjustedRSquared { get; init; }

    public required IReadOnlyList<Message> Notes { get; init; }

    public required IReadOnlyList<FirstStage> FirstStages { get; init; }

    public static RegressionStatistics Of(RegressionData data, RegressionEstimate estimate, int freeCoefficients)
    {
        bool hasConstant = data.Design.HasConstant;
        double[] response = data.Design.Response.At(estimate.Rows.Periods);
        double[] deviations = data.Weighted(hasConstant ? Centered(response, data.Weights) : response);
        double total = Vectors.Dot(deviations, deviations);
        double[] errors = data.IsWeighted ? estimate.Whitened : estimate.OneStepErrors;
        double unexplained = total > 0 ? Vectors.Dot(errors, errors) / total : double.NaN;
        int totalDegrees = response.Length - (hasConstant ? 1 : 0);
        int residualDegrees = response.Length - freeCoefficients;
        return new RegressionStatistics
        {
            Variance = estimate.Variance,
            SumOfSquares = Vectors.Dot(estimate.Whitened, estimate.Whitened),
            RSquared = 1 - unexplained,
            AdjustedRSquared = 1 - (unexplained * totalDegrees / residualDegrees),
            Notes = hasConstant ? [.. estimate.Notes] : [.. estimate.Notes, UncentredNote],
            FirstStages = estimate.FirstStages,
        };
    }

    public static RegressionStatistics Load(DocumentNode saved)
    {
        double variance = saved.Number("sigma2");
        if (variance < 0)
        {
            throw DocumentNode.Damaged("sigma2");
        }

        return new RegressionStatistics
        {
            Variance = variance,
            SumOfSquares = saved.Number("ssr"),
            RSquared = saved.Number("r2", missing: true),
            AdjustedRSquared = saved.Number("adjusted_r2", missing: true),
            Notes = LoadNotes(saved),
            FirstStages = Array.ConvertAll(saved.Children("first_stage"), FirstStage.Load),
        };
    }

    public DocumentNode Save()
    {
        DocumentNode saved = new()
        {
            { "sigma2", Variance },
            { "ssr", SumOfSquares },
            { "r2", RSquared },
            { "adjusted_r2", AdjustedRSquared },
            { "notes", Notes.Select(note => note.Text) },
            { "first_stage", FirstStages.Select(stage => stage.Save()) },
        };

        // "notes" holds bare text, so a note that names a setting is also saved whole.
        Message[] advised = [.. Notes.Where(note => note.Mentions.Count > 0)];
        if (advised.Length > 0)
        {
            saved.Add("advised_notes", advised.Select(note => SavedMessage.Add([], note)));
        }

        return saved;
    }

    public Field[] Fields() =>
        [
            new("sigma2", "sigma2", Variance),
            new("sigma", "std. error of the regression", Math.Sqrt(Variance)),
            new("ssr", "sum of squared residuals", SumOfSquares),
            new("r2", "R2", RSquared),
            new("adjusted_r2", "adjusted R2", AdjustedRSquared),
        ];

    /// <summary>The response less its mean, which under weights is the weighted one.</summary>
    private static double[] Centered(double[] response, ObservationWeights? weights)
    {
        double[] deviations = Vectors.Centered(response);
        if (weights is null)
        {
            return deviations;
        }

        double shift =
            Vectors.Dot(weights.Apply(deviations), weights.Roots) / Vectors.Dot(weights.Roots, weights.Roots);
        return Array.ConvertAll(deviations, deviation => deviation - shift);
    }

    private static Message[] LoadNotes(DocumentNode saved)
    {
        DocumentNode[] whole = saved.Has("advised_notes") ? saved.Children("advised_notes") : [];
        Message[] advised = Array.ConvertAll(whole, SavedMessage.Load);
        return [.. saved.Texts("notes").Select(text => Array.Find(advised, note => note.Text == text) ?? text)];
    }
}
