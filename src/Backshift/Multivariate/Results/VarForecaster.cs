using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Multivariate;

/// <summary>
/// What carries a vector autoregression past its sample. Forecasts stand in for later values of the series, and the
/// error h periods ahead has the covariance of the sum of Psi(j) u for j below h (Lütkepohl 2005, section 2.2).
/// </summary>
/// <param name="System">The model in levels.</param>
/// <param name="Origin">The data at the origin, with the rows that the lags reach.</param>
/// <param name="Design">The sample, for charts; null once rows have been appended, and in a loaded model.</param>
internal sealed record VarForecaster(VarSystem System, FormulaState Origin, VarDesign? Design)
{
    public static VarForecaster Load(DocumentNode saved)
    {
        var origin = FormulaState.Load(saved.Child("data"));
        int width = origin.Formula.ListedSeries().Length;
        int exogenous = origin.Regressors().Length + (HasConstant(origin) ? 1 : 0);
        double[][,] lagMatrices = Array.ConvertAll(saved.Children("lags"), lag => lag.Matrix("matrix", width, width));
        double[,] covariance = saved.Matrix("covariance", width, width);
        if (lagMatrices.Length == 0 || lagMatrices.Length != origin.SystemLags)
        {
            throw DocumentNode.Damaged("lags");
        }

        if (Matrices.Cholesky(covariance) is null)
        {
            throw DocumentNode.Damaged("covariance");
        }

        var system = new VarSystem(lagMatrices, saved.Matrix("exogenous", width, exogenous), covariance);
        return new VarForecaster(system, origin, Design: null);
    }

    public DocumentNode Save() =>
        new()
        {
            { "data", Origin.Save() },
            { "lags", System.LagMatrices.Select(matrix => new DocumentNode { { "matrix", matrix } }) },
            { "exogenous", System.Exogenous },
            { "covariance", System.Covariance },
        };

    /// <summary>Only the last rows matter to a forecast, so a hole is refused only while it is among them.</summary>
    public VarForecaster Append(Table later)
    {
        (Design rows, FormulaState next) = Origin.Append(later);
        return new VarForecaster(System, next, rows.Length == 0 ? Design : null);
    }

    public ForecastSet Forecast(VarFit fit, int horizon, ForecastOptions options)
    {
        if (options.ParameterUncertainty)
        {
            throw new InputException(
                "The limits of a vector autoregression take the coefficients as known. "
                    + Message.Of($"Leave out {Setting.ParameterUncertainty}.")
            );
        }

        (TimeIndex time, Regressor[] future) = Origin.Future(horizon, options.Future);
        double[][] means = Means(future, horizon, options.Cancellation);
        double[][] variances = Variances(horizon);
        bool needsData = Array.Exists(future, column => !column.IsDeterministic && column.Term.Names.Any());
        string[] notes = needsData ? ["The future regressors count as known."] : [];
        Forecast OfSeries(Formula formula, int series)
        {
            Func<Series>? history = Design is null ? null : () => History(formula.Response, series);
            return Inference.Forecast.Normal(
                fit,
                formula,
                time,
                (means[series], variances[series]),
                options,
                history,
                notes
            );
        }

        return new ForecastSet(fit.SeriesNames, [.. Origin.Formula.ListedSeries().Select(OfSeries)]);
    }

    private static bool HasConstant(FormulaState origin) => origin.Formula.Terms.Constant != false;

    private double[][] Means(Regressor[] future, int horizon, CancellationToken cancellation)
    {
        int lags = System.Lags;
        double[][] paths = Array.ConvertAll(Origin.LastValues(), last => (double[])[.. last, .. new double[horizon]]);
        double[] constant = HasConstant(Origin) ? [1] : [];
        for (int h = 0; h < horizon; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] exogenous = [.. constant, .. future.Select(column => column.Values[h])];
            double[] next = Matrices.Multiply(System.Exogenous, exogenous);
            for (int lag = 1; lag <= lags; lag++)
            {
                double[] earlier = Array.ConvertAll(paths, path => path[lags + h - lag]);
                Vectors.AddScaled(next, Matrices.Multiply(System.LagMatrices[lag - 1], earlier), factor: 1);
            }

            for (int series = 0; series < paths.Length; series++)
            {
                paths[series][lags + h] = next[series];
            }
        }

        return Array.ConvertAll(paths, path => path[lags..]);
    }

    /// <summary>The cumulated squares of each series' responses to uncorrelated shocks of unit variance.</summary>
    private double[][] Variances(int horizon)
    {
        double[][,] responses = MovingAverage.Responses(System, horizon - 1);
        var variances = new double[System.Width][];
        for (int series = 0; series < System.Width; series++)
        {
            variances[series] = new double[horizon];
            double sum = 0;
            for (int h = 0; h < horizon; h++)
            {
                for (int shock = 0; shock < System.Width; shock++)
                {
                    sum += responses[h][series, shock] * responses[h][series, shock];
                }

                variances[series][h] = sum;
            }
        }

        return variances;
    }

    private Series History(Expression response, int series)
    {
        string name = ResponseTransform.Inside(response).Text.Trim('`');
        double[] values = Array.ConvertAll(Design!.Sample.Level(series, lag: 0), ResponseTransform.Of(response).Undo);
        return new Series(name, Design.Rows.Time, values);
    }
}
