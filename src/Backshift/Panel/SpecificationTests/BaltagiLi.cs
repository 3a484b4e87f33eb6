using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// Baltagi and Li's (1995) LM test of AR(1) errors beside random effects, at the maximum-likelihood fit with
/// white-noise errors. The score and the information are summed unit by unit, which carries their test for balanced
/// panels over to unbalanced ones and to gaps.
/// </summary>
/// <remarks>
/// In units of the errors' variance, a unit's inverse covariance is I - c J, for J all ones. The covariance's
/// derivatives by rho, the effects' variance and the errors' are G (ones between neighbours), J and I.
/// </remarks>
[JsonConverter(typeof(BackshiftJsonConverter<BaltagiLi>))]
public sealed record BaltagiLi : PanelTest
{
    // The places of the parameters in the information matrix.
    private const int Rho = 0;
    private const int EffectVariance = 1;
    private const int ErrorVariance = 2;
    private const int ParameterCount = 3;

    private protected override string Name => "baltagi-li";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        int pairs = RequirePairs(rows).Length;
        if (rows.Dummies is not null)
        {
            return TestResult.Undefined(Name, "its likelihood has no time effects; wooldridge allows for them");
        }

        if (new WithinRegression(rows, cancellation).IsExact)
        {
            return WithinRegressionIsExact();
        }

        // The ratio of the variances is that of the rows as they stand, in which an effect is the same in every row of
        // its unit.
        PanelRows plain = rows with { Ones = Vectors.Filled(rows.Count, 1) };
        (double ratio, LeastSquares gls) = new RandomEffectsProfile(plain, cancellation).Maximize();
        double[] errors = Vectors.Scaled(plain.ResidualsAt(gls.Coefficients), Math.Sqrt(rows.Count / gls.SumOfSquares));

        double score = 0;
        var information = new double[ParameterCount, ParameterCount];
        foreach (UnitRows unit in rows.Units)
        {
            double c = ratio / (1 + (unit.Count * ratio));
            AddScore(ref score, rows.Index, unit, errors, c);
            AddInformation(information, rows.Index, unit, c);
        }

        double[,]? inverse = Matrices.Inverse(information);
        if (inverse is null)
        {
            return TestResult.Undefined(Name, "the panel cannot tell serial correlation from a unit effect");
        }

        double statistic = score * score * inverse[Rho, Rho];
        return TestResult.ChiSquare(Name, statistic, degrees: 1, SerialCorrelation, Wording.Count(pairs, "pair"));
    }

    /// <summary>Adds a unit's score for rho, (u'W G W u - tr W G) / 2 with W = I - c J.</summary>
    private static void AddScore(ref double score, RowIndex index, UnitRows unit, double[] errors, double c)
    {
        double predictedEffect = c * unit.Count * Vectors.Mean(unit.Of(errors));
        for (int row = unit.Start; row < unit.End; row++)
        {
            if (index.HasPredecessors(row))
            {
                score += c + ((errors[row] - predictedEffect) * (errors[row - 1] - predictedEffect));
            }
        }
    }

    /// <summary>Adds a unit's information, tr(W A W B) / 2 for each two of the derivatives A and B.</summary>
    private static void AddInformation(double[,] information, RowIndex index, UnitRows unit, double c)
    {
        double pairs = 0;
        double triples = 0;
        for (int row = unit.Start; row < unit.End; row++)
        {
            pairs += index.HasPredecessors(row) ? 1 : 0;
            triples += index.HasPredecessors(row, lags: 2) ? 1 : 0;
        }

        // W turns a column of ones into this multiple of it.
        int length = unit.Count;
        double shrinkage = 1 - (c * length);
        double squared = shrinkage * shrinkage;
        Add(Rho, Rho, pairs - (2 * c * (pairs + triples)) + (2 * c * c * pairs * pairs));
        Add(Rho, EffectVariance, squared * pairs);
        Add(Rho, ErrorVariance, -c * (1 + shrinkage) * pairs);
        Add(EffectVariance, EffectVariance, squared * length * length / 2);
        Add(EffectVariance, ErrorVariance, squared * length / 2);
        Add(ErrorVariance, ErrorVariance, (length - 1 + squared) / 2);

        void Add(int i, int j, double value)
        {
            information[i, j] += value;
            information[j, i] = information[i, j];
        }
    }
}
