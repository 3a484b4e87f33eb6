using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The regressions of all series on the exogenous terms and the lags, which share one orthogonal basis. The lags are
/// taken in one after another, so that every lower order is fitted on the way.
/// </summary>
internal sealed class LevelsRegression
{
    /// <summary>Residuals that keep less than this share of their series' length are only rounding.</summary>
    private const double ExactShare = 1e-11;

    /// <summary>
    /// Residuals must keep this share of their length beside those of the earlier series. Their covariance holds its
    /// square, which then still has a few digits.
    /// </summary>
    private const double LeastOwnShare = 1e-6;

    private readonly VarDesign design;
    private readonly CancellationToken cancellation;
    private readonly double[] lengths;

    /// <summary>Each series' coordinates in the basis.</summary>
    private readonly double[][] coordinates;

    /// <summary>The number of regressors that have been taken out of the residuals.</summary>
    private int taken;

    public LevelsRegression(VarDesign design, CancellationToken cancellation)
    {
        this.design = design;
        this.cancellation = cancellation;
        VarSample sample = design.Sample;
        Regressors = design.Regressors();
        Residuals = [.. Enumerable.Range(0, sample.Width).Select(series => sample.Level(series, lag: 0))];
        Factors = LeastSquares.Fit(Regressors, Residuals[0], cancellation);
        lengths = Array.ConvertAll(Residuals, OrthonormalBasis.Length);
        coordinates = Array.ConvertAll(Residuals, _ => new double[Regressors.Length]);
    }

    public double[][] Regressors { get; }

    /// <summary>The regression of the first series, whose basis and inverse serve all.</summary>
    public LeastSquares Factors { get; }

    /// <summary>The residuals of each series at the order that was last reached.</summary>
    public double[][] Residuals { get; }

    /// <summary>Each equation's coefficients, once the design's own order is reached.</summary>
    public double[][] Coefficients() =>
        Array.ConvertAll(coordinates, ofSeries => Matrices.Multiply(Factors.InverseFactor, ofSeries));

    /// <summary>Goes on to a higher order, by modified Gram-Schmidt.</summary>
    /// <exception cref="InputException">At that order a term, a lag or a series is collinear.</exception>
    public void Reach(int lags)
    {
        int count = design.RegressorsAt(lags);
        if (Factors.Collinear is [int first, ..] && first < count)
        {
            throw CollinearRegressor(first);
        }

        for (; taken < count; taken++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] direction = Factors.Basis[taken];
            for (int series = 0; series < Residuals.Length; series++)
            {
                coordinates[series][taken] = Vectors.Dot(direction, Residuals[series]);
                Vectors.AddScaled(Residuals[series], direction, -coordinates[series][taken]);
            }
        }

        RequireOwnShocks();
    }

    private InputException CollinearRegressor(int place)
    {
        string[] exogenous = design.ExogenousNames;
        if (place < exogenous.Length)
        {
            return LeastSquares.CollinearTerm(exogenous[place], context: "");
        }

        (int earlierLags, int series) = Math.DivRem(place - exogenous.Length, Residuals.Length);
        string name = Wording.Quote(design.SeriesNames[series]);
        if (earlierLags == 0)
        {
            return new InputException(
                $"The series {name} is collinear: it is constant, or a combination of the exogenous terms and the "
                    + "series before it. Leave it out."
            );
        }

        return new InputException(
            Invariant($"The series {name} is collinear at lag {earlierLags + 1}: it is a combination of the other ")
                + "regressors there, as where one series is a lag or a difference of another. Leave one out."
        );
    }

    /// <summary>Refuses a series whose residuals are zero, or a combination of the earlier series'.</summary>
    private void RequireOwnShocks()
    {
        List<double[]> earlier = [];
        for (int series = 0; series < Residuals.Length; series++)
        {
            double[] own = [.. Residuals[series]];
            double length = OrthonormalBasis.Length(own);
            foreach (double[] direction in earlier)
            {
                Vectors.AddScaled(own, direction, -Vectors.Dot(direction, own));
            }

            double kept = OrthonormalBasis.Length(own);
            if (!(kept > ExactShare * lengths[series] && kept > LeastOwnShare * length))
            {
                throw new InputException(
                    $"The series {Wording.Quote(design.SeriesNames[series])} is collinear: the lags, the exogenous "
                        + "terms and the series before it give it exactly, so it has no shocks of its own. "
                        + "Leave it out."
                );
            }

            earlier.Add(Vectors.Scaled(own, 1 / kept));
        }
    }
}
