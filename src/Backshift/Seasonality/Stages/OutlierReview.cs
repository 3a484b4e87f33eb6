using Backshift.Arima;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>
/// A second search for outliers, under the structural model itself. The forecast's screening is cautious, and in a few
/// years of data it misses spikes and shifts that are large enough to bend a season, or to hide one.
/// </summary>
internal static class OutlierReview
{
    /// <summary>The search costs the square of the length, and in a longer series an outlier bends little.</summary>
    private const int MostRows = 250;

    /// <summary>An outlier passes if its p-value is below this, over the number of values.</summary>
    private const double FamilyLevel = 0.03;

    /// <summary>
    /// An outlier inflates the variances and so hides itself, the more so the fewer the values. They are estimated
    /// without a suspect whose p-value is below this, over the square of the number of values.
    /// </summary>
    private const double SuspectLevel = 30;

    /// <summary>Outliers are the exception: one value in this many at most.</summary>
    private const int ValuesPerOutlier = 8;

    /// <summary>Each further outlier costs a search of the variances.</summary>
    private const int MostAdded = 6;

    /// <summary>
    /// The fit with any further outliers set aside. They hide each other, so as in Rosner's (1983) test, suspects are
    /// taken out one at a time, and all count up to the last that passes.
    /// </summary>
    public static ComponentFit Run(ComponentFit fit, CancellationToken cancellation)
    {
        int observations = Vectors.CountObserved(fit.Values);
        int known = fit.Interruptions.OddRows.Length + fit.Interruptions.ShiftRows.Length;
        int room = fit.Values.Length > MostRows ? 0 : Math.Min(MostAdded, (observations / ValuesPerOutlier) - known);
        ComponentFit accepted = fit;
        for (int added = 0; added < room; added++)
        {
            Trial? best = Suspects(fit, cancellation)
                .Select(suspect => Try(fit, suspect, cancellation))
                .MinBy(trial => trial.PValue);
            if (best is null)
            {
                break;
            }

            fit = best.Fit;
            if (best.PValue * observations < FamilyLevel)
            {
                accepted = fit;
            }
        }

        return accepted;
    }

    /// <summary>The likeliest spike and the likeliest shift, where they are worth a trial.</summary>
    private static IEnumerable<Intervention> Suspects(ComponentFit fit, CancellationToken cancellation)
    {
        const int Edge = OutlierSearch.ShortestLevel;
        int[] rows = RowIndex.Observed(fit.Values).Periods;
        Intervention[] terms =
        [
            .. rows.Select(row => new Intervention(row, IsStep: false)),
            .. rows.Skip(Edge).SkipLast(Edge - 1).Select(row => new Intervention(row, IsStep: true)),
        ];
        GroupTest[] tests = Test(fit, terms, fit.System, cancellation);
        return terms
            .Zip(tests, (term, test) => (Term: term, test.PValue))
            .Where(each => each.PValue * rows.Length * rows.Length < SuspectLevel)
            .OrderBy(each => each.PValue)
            .DistinctBy(each => each.Term.IsStep)
            .Select(each => each.Term);
    }

    private static Trial Try(ComponentFit fit, Intervention suspect, CancellationToken cancellation)
    {
        ComponentFit without = fit.Without(suspect).WithBestVariances(cancellation);
        return new Trial(without, Test(fit, [suspect], without.System, cancellation)[0].PValue);
    }

    /// <summary>The test of each term alone, given the shifts so far and the shrunken effects of the rest.</summary>
    private static GroupTest[] Test(
        ComponentFit fit,
        Intervention[] terms,
        ComponentSystem system,
        CancellationToken cancellation
    )
    {
        double[] errors = fit.Shrunken(fit.Groups, cancellation).Errors();
        ColumnGroup[] groups = Array.ConvertAll(terms, term => Interruptions.GroupOf([term], errors.Length));
        ColumnGroup shifts = fit.Groups[0];
        var regression = new GroupRegression(errors, [shifts, .. groups], system, cancellation);
        return Array.ConvertAll(groups, group => regression.Test(group, [shifts]));
    }

    private sealed record Trial(ComponentFit Fit, double PValue);
}
