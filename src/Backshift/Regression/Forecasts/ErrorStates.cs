using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Regression;

/// <summary>
/// The ARMA filter's states at the forecast origin, which predict a regression's errors and give the derivatives of
/// that prediction by every coefficient. Each is made when it is first needed.
/// </summary>
/// <param name="ofErrors">The state after filtering the errors, y - X b.</param>
/// <param name="ofColumns">
/// The state after filtering each column, since a change in its coefficient changes the errors by that column.
/// </param>
/// <param name="perturbed">The state after filtering the errors with each ARMA coefficient moved a little.</param>
internal sealed class ErrorStates(Lazy<ArimaState> ofErrors, Lazy<ArimaState>[] ofColumns, Lazy<ArimaState>[] perturbed)
{
    /// <summary>
    /// The step of the forward differences. It is near the square root of the machine precision, which suits
    /// coefficients of about unit size.
    /// </summary>
    private const double Step = 1e-7;

    /// <summary>The states at the end of a sample.</summary>
    /// <param name="order">The orders of the errors.</param>
    /// <param name="arma">Their coefficients.</param>
    /// <param name="columnCount">The number of the regression's columns.</param>
    /// <param name="inputs">The sample.</param>
    public static ErrorStates Create(ArmaErrors order, double[] arma, int columnCount, Lazy<FilterInputs> inputs)
    {
        return new ErrorStates(
            Deferred(() => Filter(inputs.Value.Errors, arma)),
            [.. Enumerable.Range(0, columnCount).Select(j => Deferred(() => Filter(inputs.Value.Columns[j], arma)))],
            [.. Enumerable.Range(0, arma.Length).Select(i => Deferred(() => FilterPerturbed(i)))]
        );

        ArimaState? Filter(double[] input, double[] coefficients) =>
            new ArimaDynamics(order.Structure, coefficients, differences: []).Filter(input)?.State;

        // Where the forward step leaves the stationary region, a backward one is taken.
        ArimaState? FilterPerturbed(int i) =>
            Filter(inputs.Value.Errors, Moved(arma, i, Step)) ?? Filter(inputs.Value.Errors, Moved(arma, i, -Step));
    }

    /// <summary>Reads what <see cref="Save"/> wrote; null for white noise, which has no states.</summary>
    public static ErrorStates? Load(DocumentNode[] saved, int columnCount, int armaCount)
    {
        ArimaState[] states = Array.ConvertAll(saved, ArimaState.Load);
        int expected = armaCount == 0 ? 0 : 1 + columnCount + armaCount;
        bool ordersAgree = states.All(state => state.Dynamics.Coefficients.Length == armaCount);
        if (armaCount < 0 || states.Length != expected || !ordersAgree)
        {
            throw DocumentNode.Damaged("coefficients");
        }

        if (armaCount == 0)
        {
            return null;
        }

        Lazy<ArimaState>[] ready = Array.ConvertAll(states, state => new Lazy<ArimaState>(state));
        return new ErrorStates(ready[0], ready[1..^armaCount], ready[^armaCount..]);
    }

    public IEnumerable<DocumentNode> Save()
    {
        Lazy<ArimaState>[] all = [ofErrors, .. ofColumns, .. perturbed];
        return all.Select(state => state.Value.Save());
    }

    /// <summary>The states after later rows.</summary>
    public ErrorStates Append(FilterInputs later)
    {
        return new ErrorStates(
            After(ofErrors, later.Errors),
            [.. ofColumns.Zip(later.Columns, After)],
            Array.ConvertAll(perturbed, state => After(state, later.Errors))
        );

        static Lazy<ArimaState> After(Lazy<ArimaState> state, double[] values) => new(state.Value.Append(values));
    }

    /// <summary>The predictions of the errors.</summary>
    public double[] Predictions(int horizon) => ofErrors.Value.Means(horizon);

    /// <summary>The variances of the forecast errors under shocks of unit variance.</summary>
    public double[] UnitVariances(int horizon, ResponseFeedback feedback) =>
        ofErrors.Value.Variances(horizon, feedback);

    /// <summary>What the predictions lose as the coefficient of a column rises by one.</summary>
    public double[] PredictionsOfColumn(int column, int horizon) => ofColumns[column].Value.Means(horizon);

    /// <summary>The derivatives of the predictions by each ARMA coefficient.</summary>
    public IEnumerable<double[]> ArmaDerivatives(int horizon)
    {
        double[] predictions = Predictions(horizon);
        for (int i = 0; i < perturbed.Length; i++)
        {
            ArimaState moved = perturbed[i].Value;
            double step = moved.Dynamics.Coefficients[i] - ofErrors.Value.Dynamics.Coefficients[i];
            double[] change = moved.Means(horizon);
            Vectors.AddScaled(change, predictions, factor: -1);
            yield return Vectors.Scaled(change, 1 / step);
        }
    }

    private static Lazy<ArimaState> Deferred(Func<ArimaState?> filter)
    {
        const string Refusal =
            "The fitted errors are not stationary, so the model has no forecasts. Difference the data.";
        return new Lazy<ArimaState>(() => filter() ?? throw new EstimationException(Refusal));
    }

    private static double[] Moved(double[] coefficients, int place, double step)
    {
        double[] moved = [.. coefficients];
        moved[place] += step;
        return moved;
    }
}
