using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The hypothesis that no level enters a dynamic regression, as linear restrictions on its coefficients. A lag
/// polynomial is its sum times a level, plus differences. So for each series, the sums of its lag weights in the
/// columns, times their coefficients, must equal that sum in the left side. That holds however the formula is spelt.
/// </summary>
internal sealed class LevelRestrictions
{
    /// <summary>A sum of weights this small beside them is what rounding leaves of zero.</summary>
    private const double Cancelled = 1e-10;

    private readonly RegressionData data;

    /// <summary>The independent restrictions, the response's first.</summary>
    private readonly Restriction[] restrictions;

    public LevelRestrictions(RegressionData data, LongRunTerms terms)
    {
        this.data = data;
        LagForm left = new LagFormReader(data.Design.Table).Read(data.Design.Formula.Response);
        LagForm[] forms = [.. data.Names.Select(_ => LagForm.Zero)];
        foreach (int column in terms.Series)
        {
            forms[column] = terms.RegressorAt(column).Form;
        }

        string response = data.Design.Formula.Response.MainColumn(data.Design.Table);
        Restriction[] all =
        [
            .. forms
                .Prepend(left)
                .SelectMany(form => form.Parts)
                .Select(part => part.Base)
                .Where(lagBase => lagBase.Reads.Length > 0)
                .DistinctBy(lagBase => lagBase.Key)
                .OrderByDescending(lagBase => lagBase.Holds(response))
                .Select(lagBase => new Restriction(
                    lagBase,
                    Array.ConvertAll(forms, form => LevelWeight(form, lagBase)),
                    LevelWeight(left, lagBase)
                )),
        ];

        // Levels that enter only together, as m and p in m - p, share one restriction.
        List<int> dependent = Dependent(all.Select(restriction => restriction.Weights));
        restrictions = [.. all.Where((_, i) => !dependent.Contains(i))];
        HasResponseLevel = all.Length > 0 && !dependent.Contains(0);
        CanHold = Dependent(all.Select(double[] (each) => [.. each.Weights, each.Value])).Count == dependent.Count;
        Bases = [.. all.Where(each => Vectors.Largest(each.Weights) > 0).Select(each => each.Base)];
        ResponseSign = HasResponseLevel ? Math.Sign(left.WeightsOf(all[0].Base).Values.FirstOrDefault(1)) : 1;
    }

    /// <summary>The number of levels, the response's included.</summary>
    public int Count => restrictions.Length;

    /// <summary>Whether the right side has the level of the response.</summary>
    public bool HasResponseLevel { get; }

    /// <summary>Whether some coefficients leave only differences: not if a level is on the left alone.</summary>
    public bool CanHold { get; }

    /// <summary>The series whose levels enter.</summary>
    public LagBase[] Bases { get; }

    private int ResponseSign { get; }

    /// <summary>The classical F of all the levels, and the t ratio of the response's own.</summary>
    public (double F, double ResponseRatio) Test(CancellationToken cancellation)
    {
        var fit = LeastSquares.Fit(data.Columns, data.Response, cancellation);
        double variance = fit.SumOfSquares / (data.Rows.Count - fit.Rank);
        double[] levels = Array.ConvertAll(restrictions, each =>
            Vectors.Dot(each.Weights, fit.Coefficients) - each.Value
        );

        // The levels' covariance is the variance times the cross-products of these. Factoring them, and not inverting
        // that, keeps the digits where the lags are nearly collinear.
        double[,] factor = Matrices.Transpose(fit.InverseFactor);
        double[][] roots = Array.ConvertAll(restrictions, each => Matrices.Multiply(factor, each.Weights));
        double[,] whitening = LeastSquares.Fit(roots, new double[data.Names.Length], cancellation).InverseFactor;
        double[] whitened = Matrices.Multiply(Matrices.Transpose(whitening), levels);
        return (Vectors.Dot(whitened, whitened) / Count / variance, ResponseSign * whitened[0] / Math.Sqrt(variance));
    }

    private static double LevelWeight(LagForm form, LagBase lagBase)
    {
        double[] weights = form.WeightsOf(lagBase).Values;
        double sum = weights.Sum();
        return Math.Abs(sum) <= Cancelled * weights.Sum(Math.Abs) ? 0 : sum;
    }

    /// <summary>The places of the rows that are combinations of earlier ones.</summary>
    private static List<int> Dependent(IEnumerable<double[]> rows)
    {
        double[][] vectors = [.. rows];
        return vectors.Length == 0 ? [] : LeastSquares.Fit(vectors, new double[vectors[0].Length]).Collinear;
    }

    /// <summary>That the weights times the coefficients come to the value.</summary>
    private sealed record Restriction(LagBase Base, double[] Weights, double Value);
}
