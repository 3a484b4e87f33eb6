using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>The past that a long-memory forecast rests on. No finite state sums it up, so the values themselves are kept.</summary>
internal sealed record ArfimaHistory(double[] Response, double[][] Regressors, bool Constant, int Differences)
{
    /// <summary>The most periods of an exact likelihood or forecast. Earlier ones would lower a one-step variance by a share of under 1e-5.</summary>
    public const int Longest = 30_000;

    private const int MostHoles = 500;

    public int LinearCount => Regressors.Length + (Constant ? 1 : 0);

    public static void RequireFewHoles(int holes)
    {
        if (holes > MostHoles)
        {
            throw new InputException(Invariant($"There are {holes} missing values, past the limit of {MostHoles} for a long-memory model. Use a shorter sample, or a coarser frequency."));
        }
    }

    public static ArfimaHistory Load(Saved saved, int regressors)
    {
        double[] response = saved.Numbers("response", missing: true);
        var history = new ArfimaHistory(
            response,
            Array.ConvertAll(saved.Children("regressors"), column => column.Numbers("values", response.Length, missing: true)),
            saved.Flag("constant"),
            saved.Integer("differences", 0, 2));
        return history.Regressors.Length == regressors && response.Length > history.Differences && history.Recent().Response.Length == response.Length ? history : throw Saved.Damaged("response");
    }

    public Saved Save() => new()
    {
        { "constant", Constant },
        { "differences", Differences },
        { "response", Response },
        { "regressors", Regressors.Select(values => new Saved { { "values", values } }) },
    };

    /// <summary>The constant or the drift, then the regressors.</summary>
    public double[][] Columns() => Columns(0, Response.Length, Regressors);

    public double[] Errors(double[] coefficients) => LinearPart.Add(Response, Columns(), coefficients, -1);

    public ArfimaHistory Append(Design rows) =>
        (this with { Response = [.. Response, .. rows.Response], Regressors = [.. Regressors.Zip(rows.Regressors, (past, later) => (double[])[.. past, .. later.Values])] }).Recent();

    /// <summary>The last <see cref="Longest"/> periods, from the first at which the differences can start.</summary>
    public ArfimaHistory Recent()
    {
        int first = Math.Max(0, Response.Length - Longest);
        while (first + Differences < Response.Length && Vectors.Observed(Response.AsSpan(first, Differences)) < Differences)
        {
            first++;
        }

        RequireFewHoles(Response.Length - first - Vectors.Observed(Response.AsSpan(first)));
        return first == 0 ? this : this with { Response = Response[first..], Regressors = Array.ConvertAll(Regressors, column => column[first..]) };
    }

    /// <summary>The best linear predictions of the next periods in levels, and their variances; dynamic where the response is lagged. Null where the process is not stationary.</summary>
    public (double[] Means, double[] Variances)? Forecast(
        ArfimaShape process, double[] coefficients, Regressor[] future, int horizon, CancellationToken cancellation)
    {
        double[] errors = Errors(coefficients);
        var feedback = ResponseFeedback.Of(future, coefficients.AsSpan(Constant ? 1 : 0));
        if (!process.IsAdmissible || new ExactPredictor(process, Differences, [errors], horizon) is var predictor && predictor.Whiten(cancellation) is null)
        {
            return null;
        }

        (double[] means, double[] variances) = predictor.Forecast(horizon, feedback, cancellation);
        Vectors.AddScaled(means, Vectors.Filled(horizon, 1), Differences == 0 ? 0 : errors[0]);
        double[][] columns = Columns(Response.Length, horizon, Array.ConvertAll(future, column => column.Values));
        return (feedback.Forecast(LinearPart.Add(means, columns, coefficients, 1)), variances);
    }

    private double[][] Columns(int first, int count, double[][] regressors) =>
        Constant ? [[.. Enumerable.Range(first, count).Select(t => Differences == 0 ? 1.0 : t)], .. regressors] : regressors;
}
