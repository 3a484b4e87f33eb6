using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The normal likelihood of K equations with the same regressors, with the covariance S = U'U / n concentrated out:
/// -n/2 (K log 2 pi + K + log det S). Each equation of an error-correction model starts with r more regressors, the
/// relations b' y(t-1).
/// </summary>
/// <remarks>The parameters are the K entries of each relation, and then the coefficients of each equation.</remarks>
/// <param name="responses">The left side of each equation.</param>
/// <param name="regressors">The regressors other than the relations.</param>
/// <param name="levels">Each series a period earlier; unused where there are no relations.</param>
/// <param name="rank">The number r of relations.</param>
internal sealed class VarLikelihood(double[][] responses, double[][] regressors, double[][] levels, int rank)
    : ILikelihood
{
    private int Width => responses.Length;

    private int Count => responses[0].Length;

    /// <summary>The number of coefficients in an equation.</summary>
    private int Length => rank + regressors.Length;

    /// <summary>The log-likelihood of each equation's residuals; NaN where they are collinear.</summary>
    public static double Of(double[][] residuals)
    {
        if (Matrices.Cholesky(Covariance(residuals, residuals[0].Length)) is not { } factor)
        {
            return double.NaN;
        }

        int width = residuals.Length;
        double logDeterminant = 2 * Enumerable.Range(0, width).Sum(i => Math.Log(factor[i, i]));
        return -0.5 * residuals[0].Length * ((width * (Math.Log(2 * Math.PI) + 1)) + logDeterminant);
    }

    /// <summary>U'U over a divisor.</summary>
    public static double[,] Covariance(double[][] residuals, int divisor) =>
        Matrices.Scale(Matrices.CrossProducts(residuals), 1.0 / divisor);

    /// <summary>The columns of U W, for a square matrix W of weights.</summary>
    public static double[][] Weigh(double[][] residuals, double[,] weights)
    {
        double[][] weighted = Array.ConvertAll(residuals, column => new double[column.Length]);
        for (int i = 0; i < residuals.Length; i++)
        {
            for (int j = 0; j < residuals.Length; j++)
            {
                Vectors.AddScaled(weighted[i], residuals[j], weights[j, i]);
            }
        }

        return weighted;
    }

    public double Value(double[] parameters) => Of(Residuals(parameters, Columns(parameters)));

    /// <summary>
    /// A parameter moves the mean by z(t) d, for a column z and a direction d. Its score is z(t) d' S^-1 u(t).
    /// </summary>
    public double[][] Scores(double[] parameters)
    {
        double[][] columns = Columns(parameters);
        double[][] residuals = Residuals(parameters, columns);
        double[][] weighted = Weigh(residuals, Precision(residuals));
        List<double[]> scores = [];
        for (int relation = 0; relation < rank; relation++)
        {
            var along = new double[Count];
            LinearCombination.Add(along, weighted, Loadings(parameters, relation));
            scores.AddRange(levels.EachWeightedBy(along));
        }

        return [.. scores, .. weighted.SelectMany(ofEquation => columns.EachWeightedBy(ofEquation))];
    }

    /// <summary>Between two parameters it is the product of z1' z2 and d1' S^-1 d2.</summary>
    public double[,] ExpectedInformation(double[] parameters)
    {
        double[][] columns = Columns(parameters);
        double[,] precision = Precision(Residuals(parameters, columns));

        // The directions are the loadings of each relation, and then the equations themselves.
        double Entry(int direction, int equation) =>
            direction < rank ? Loadings(parameters, direction)[equation] : (direction - rank == equation ? 1 : 0);

        double[,] ofDirections = Matrices.Sandwich(Matrices.Create(rank + Width, Width, Entry), precision);
        double[,] ofColumns = Matrices.CrossProducts([.. columns, .. levels]);
        (int Direction, int Column)[] places = [.. parameters.Select((_, place) => Locate(place))];
        double Information(int i, int j) =>
            ofDirections[places[i].Direction, places[j].Direction] * ofColumns[places[i].Column, places[j].Column];

        return Matrices.Create(places.Length, places.Length, Information);
    }

    private (int Direction, int Column) Locate(int place)
    {
        int inRelations = rank * Width;
        if (place < inRelations)
        {
            return (place / Width, Length + (place % Width));
        }

        (int equation, int column) = Math.DivRem(place - inRelations, Length);
        return (rank + equation, column);
    }

    private int StartOf(int equation) => (rank * Width) + (equation * Length);

    private double[] Loadings(double[] parameters, int relation) =>
        [.. Enumerable.Range(0, Width).Select(equation => parameters[StartOf(equation) + relation])];

    private double[][] Columns(double[] parameters)
    {
        var relations = new double[rank][];
        for (int relation = 0; relation < rank; relation++)
        {
            relations[relation] = new double[Count];
            LinearCombination.Add(relations[relation], levels, parameters.AsSpan(relation * Width, Width));
        }

        return [.. relations, .. regressors];
    }

    private double[][] Residuals(double[] parameters, double[][] columns)
    {
        double[] OfEquation(double[] response, int equation) =>
            LinearCombination.Residuals(response, columns, parameters.AsSpan(StartOf(equation), Length));

        return [.. responses.Select(OfEquation)];
    }

    /// <summary>S^-1, or NaN where the likelihood has no value.</summary>
    private double[,] Precision(double[][] residuals) =>
        Matrices.Inverse(Covariance(residuals, Count)) ?? Matrices.Create(Width, Width, (_, _) => double.NaN);
}
