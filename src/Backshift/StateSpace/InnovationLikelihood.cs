using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>The generalised least squares fit at given parameters of the errors.</summary>
internal sealed record Concentrated(double[] Coefficients, double SumOfSquares, double LogDeterminant, int Count)
{
    public double LogLikelihood => -0.5 * ((Count * Math.Log(2 * Math.PI)) + LogDeterminant + SumOfSquares);

    /// <summary>The log-likelihood where a common factor of the variances is estimated too, as the mean square.</summary>
    public double ScaledLogLikelihood =>
        -0.5 * ((Count * (1 + Math.Log(2 * Math.PI * SumOfSquares / Count))) + LogDeterminant);
}

/// <summary>
/// The Gaussian likelihood of a regression with correlated errors, by the prediction-error decomposition. The parameters are the regression's
/// coefficients and then the shape of the errors. The first column is the response less the fit at <paramref name="origin"/>, so that a large level costs no digits.
/// </summary>
internal abstract class InnovationLikelihood(double[] origin, bool[] isFixed) : ILikelihood
{
    private readonly int[] free = [.. Enumerable.Range(0, origin.Length).Where(i => !isFixed[i])];

    /// <summary>Stops the evaluations that take no token of their own.</summary>
    private CancellationToken stop;

    public ILikelihood Until(CancellationToken cancellation)
    {
        var copy = (InnovationLikelihood)MemberwiseClone();
        copy.stop = cancellation;
        return copy;
    }

    /// <summary>Null outside the parameter space.</summary>
    public abstract Whitened? Whiten(double[] shape, CancellationToken cancellation = default);

    public Concentrated? Concentrate(double[] shape, CancellationToken cancellation = default) =>
        Whiten(shape, cancellation) is { } white ? Concentrate(white) : null;

    /// <summary>The score and the expected information of the <paramref name="varied"/> shape parameters, roughly, from one more pass of the filter for each.</summary>
    public (double[] Score, double[,] Information) Scoring(double[] shape, int[] varied, CancellationToken cancellation)
    {
        Whitened white = Whiten(shape, cancellation)!;
        double[] coefficients = Concentrate(white).Coefficients,
            center = Moments(white, white, coefficients),
            steps = Steps(shape),
            score = new double[varied.Length];
        double value = Terms(white, coefficients).Sum();
        double[][] slopes =
        [
            .. varied.Select(
                (i, j) =>
                {
                    double[] moved = [.. shape];
                    moved[i] += steps[i];
                    Whitened other = Whiten(moved, cancellation) ?? white;
                    double[] change = Moments(other, white, coefficients);
                    Vectors.AddScaled(change, center, -1);
                    score[j] = (Terms(other, coefficients).Sum() - value) / steps[i];
                    return Vectors.Scaled(change, 1 / steps[i]);
                }
            ),
        ];
        return (score, Matrices.CrossProducts(slopes));
    }

    public double Value(double[] parameters) =>
        Whiten(parameters[origin.Length..], stop) is { } white ? Terms(white, parameters).Sum() : double.NaN;

    public double[][] Scores(double[] parameters)
    {
        Whitened white = Whiten(parameters[origin.Length..], stop)!;
        double[] errors = Errors(white, parameters);
        return
        [
            .. white.Columns.Skip(1).Select(column => column.Zip(errors, (x, e) => x * e).ToArray()),
            .. Slopes(parameters, errors.Length, moved => Terms(moved, parameters), stop),
        ];
    }

    /// <summary>The sum of dv dv' / F + dF dF' / (2 F^2) over the innovations v and their variances F, with no terms between the coefficients and the shape.</summary>
    public double[,] ExpectedInformation(double[] parameters)
    {
        Whitened white = Whiten(parameters[origin.Length..], stop)!;
        int k = origin.Length,
            rows = white.Counts.Length;
        double[,] regression = Matrices.CrossProducts(white.Columns[1..]),
            shape = Matrices.CrossProducts(Slopes(parameters, 2 * rows, moved => Moments(moved, white, parameters), stop));
        return Matrices.Create(parameters.Length, parameters.Length, (i, j) => i < k && j < k ? regression[i, j]
            : i >= k && j >= k ? shape[i - k, j - k]
            : 0);
    }

    public RegressorBlock[] Regressors(double[] parameters) =>
        origin.Length == 0 ? [] : [new RegressorBlock(0, Whiten(parameters[origin.Length..], stop)!.Columns[1..])];

    /// <summary>What the inference layer needs, with the inverse of minus the Hessian over the parameters that are not <paramref name="held"/>.</summary>
    public Estimation Estimate(
        string[] names,
        double[] parameters,
        bool[] held,
        CovarianceKind[] offered,
        CancellationToken cancellation
    )
    {
        int k = origin.Length;
        double[] steps = [.. Steps(parameters[k..]).Select((step, i) => held[k + i] ? 0 : 10 * step)];

        // Term by term, since the sum holds n times the log of the data's units, and its rounding would swamp the bend of a small variance.
        Whitened peak = Whiten(parameters[k..], cancellation)!;
        double[] center = Terms(peak, parameters);
        double Fall(double[] moved) =>
            Whiten(moved, cancellation) is { } white
                ? center.Zip(Terms(white, parameters), (top, term) => top - term).Sum()
                : double.NaN;
        double[,] shape = Derivatives.Hessian(Fall, parameters[k..], steps);
        double[,] regression = k == 0 ? new double[0, 0] : Matrices.CrossProducts(peak.Columns[1..]);
        double[][] cross =
            k == 0
                ? []
                : Slopes(parameters, k, moved =>
                    Errors(moved, parameters) is var errors
                        ? [.. moved.Columns.Skip(1).Select(column => -Vectors.Dot(column, errors))]
                        : [], cancellation
                );
        double[,] information = Matrices.Create(parameters.Length, parameters.Length, (i, j) => i < k && j < k
                ? regression[i, j]
            : i >= k && j >= k ? shape[i - k, j - k]
            : cross[Math.Max(i, j) - k][Math.Min(i, j)]);

        // Second differences are good to about six digits, so a flatter direction than that is no peak.
        bool peaked =
            Matrices.Cholesky(
                Matrices.Select(shape, [.. Enumerable.Range(0, steps.Length).Where(i => !held[k + i])]),
                1e-5
            )
            is not null;
        return new Estimation(names, parameters)
        {
            Offered = offered,
            Bread = peaked ? Matrices.Inverse(information, held) : null,
            Scores = () => Scores(parameters),
            Likelihood = this,
            Held = held,
        };
    }

    /// <summary>The one-step errors and their standardised values; NaN in the rows that do not count.</summary>
    public (double[] Raw, double[] Standardized) Residuals(double[] parameters)
    {
        Whitened white = Whiten(parameters[origin.Length..], stop)!;
        double[] standardized =
        [
            .. Errors(white, parameters).Select((error, t) => white.Counts[t] > 0 ? error : double.NaN),
        ];
        return ([.. standardized.Select((error, t) => error * Math.Exp(white.LogVariances[t] / 2))], standardized);
    }

    /// <summary>A step in each shape parameter that suits a first difference.</summary>
    protected abstract double[] Steps(double[] shape);

    private Concentrated Concentrate(Whitened white)
    {
        double[] coefficients = [.. origin],
            residuals = white.Columns[0];
        if (free.Length > 0)
        {
            LeastSquares fit = LeastSquares.Fit(Array.ConvertAll(free, i => white.Columns[i + 1]), residuals);
            residuals = fit.Residuals;
            for (int i = 0; i < free.Length; i++)
            {
                coefficients[free[i]] += fit.Coefficients[i];
            }
        }

        return new(
            coefficients,
            Vectors.Dot(residuals, residuals),
            Vectors.Dot(white.LogVariances, white.Counts),
            (int)white.Counts.Sum()
        );
    }

    /// <summary>The innovations and their log variances, so scaled that the cross-products of their derivatives at <paramref name="center"/> are the information.</summary>
    private double[] Moments(Whitened moved, Whitened center, double[] parameters)
    {
        int rows = center.Counts.Length;
        double[] moments = [.. Errors(moved, parameters), .. moved.LogVariances];
        for (int t = 0; t < rows; t++)
        {
            moments[t] *= Math.Exp((moved.LogVariances[t] - center.LogVariances[t]) / 2);
            moments[rows + t] *= Math.Sqrt(center.Counts[t] / 2);
        }

        return moments;
    }

    private double[][] Slopes(double[] parameters, int length, Func<Whitened, double[]> function, CancellationToken cancellation) =>
        Derivatives.Jacobian(
            shape => Whiten(shape, cancellation) is { } white ? function(white) : Vectors.Filled(length, double.NaN),
            parameters[origin.Length..],
            Steps(parameters[origin.Length..])
        );

    private double[] Errors(Whitened white, double[] parameters)
    {
        double[] errors = [.. white.Columns[0]];
        for (int i = 0; i < origin.Length; i++)
        {
            Vectors.AddScaled(errors, white.Columns[i + 1], origin[i] - parameters[i]);
        }

        return errors;
    }

    private double[] Terms(Whitened white, double[] parameters)
    {
        double[] terms = Errors(white, parameters);
        double constant = Math.Log(2 * Math.PI);
        for (int t = 0; t < terms.Length; t++)
        {
            terms[t] = -0.5 * ((white.Counts[t] * (constant + white.LogVariances[t])) + (terms[t] * terms[t]));
        }

        return terms;
    }
}
