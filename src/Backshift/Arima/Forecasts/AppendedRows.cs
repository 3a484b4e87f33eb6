using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Arima;

/// <summary>
/// The rows of one append, linked to those of the appends before it. A fit keeps them so that it can make its forecasts
/// again at other coefficients.
/// </summary>
internal sealed record AppendedRows(AppendedRows? Earlier, TimeIndex Time, double[] Response, Regressor[] Regressors)
{
    /// <summary>Takes a predictor from the end of the estimation sample through every append, oldest first.</summary>
    public ArimaPredictor Replay(ArimaPredictor predictor, CancellationToken cancellation)
    {
        Stack<AppendedRows> oldestOnTop = [];
        for (AppendedRows? rows = this; rows is not null; rows = rows.Earlier)
        {
            oldestOnTop.Push(rows);
        }

        foreach (AppendedRows rows in oldestOnTop)
        {
            predictor = predictor.Append(rows.Time, rows.Response, rows.Regressors, cancellation);
        }

        return predictor;
    }
}
