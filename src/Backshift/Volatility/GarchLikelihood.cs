using System.Runtime.CompilerServices;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>A model's likelihood on a sample, at any parameters.</summary>
internal sealed class GarchLikelihood(Specification model, GarchSample sample, PresampleChoice presample, Preliminary preliminary) : ILikelihood
{
    public Specification Model => model;

    public GarchSample Sample => sample;

    public PresampleChoice Presample => presample;

    public Preliminary Preliminary => preliminary;

    /// <summary>The tuned loop, where the model has one.</summary>
    public GarchKernel? Kernel { get; init; } = GarchKernel.Suits(model, presample, preliminary) ? new(sample.Response, model.Constant, presample, preliminary) : null;

    /// <summary>The likelihood of another variance with the same mean, on the same sample.</summary>
    public GarchLikelihood For(Specification other) => new(other, sample, presample, preliminary);

    public double Value(double[] parameters) => model.Violation(parameters) is null ? GarchFilter.Create(model, parameters).Run(sample, presample) : double.NegativeInfinity;

    public double[][] Scores(double[] parameters)
    {
        double[][] scores = Array.ConvertAll(parameters, _ => GC.AllocateUninitializedArray<double>(preliminary.Observations));
        if (Kernel is not null)
        {
            Kernel.Inform(parameters, new double[parameters.Length, parameters.Length], scores);
            return scores;
        }

        int next = 0;
        GarchFilter.Create(model, parameters, derivatives: true).Run(sample, presample, (_, _, _, term) =>
        {
            Span<double> slopes = term.Slopes;
            for (int i = 0; i < slopes.Length; i++)
            {
                scores[i][next] = slopes[i];
            }

            next++;
        });
        return scores;
    }

    public double[,] ExpectedInformation(double[] parameters)
    {
        var information = new double[parameters.Length, parameters.Length];
        Inform(parameters, information);
        return information;
    }

    /// <summary>
    /// Whether regressors take some period's variance to zero. Where the mean also fits that period, the likelihood
    /// rises without bound, as that of a mixture does, and the point is no estimate.
    /// </summary>
    public bool Collapses(double[] parameters)
    {
        const double Vanishing = 1e-6;
        if (model.VarianceTerms.Length == 0 || model.IsLogarithmic)
        {
            return false;
        }

        double least = double.PositiveInfinity;
        GarchFilter.Create(model, parameters).Run(sample, presample, (_, _, variance, _) => least = Math.Min(least, variance.Value));
        return least < Vanishing * preliminary.Variance;
    }

    /// <summary>The derivatives de / sqrt(h) by the mean's coefficients, and dh / h by the variance's.</summary>
    public RegressorBlock[] Regressors(double[] parameters)
    {
        if (model.MeanTerms.Length + model.VarianceTerms.Length == 0)
        {
            return [];
        }

        double[][] columns = [.. Enumerable.Range(0, model.FirstShape).Select(_ => new double[preliminary.Observations])];
        int next = 0;
        GarchFilter.Create(model, parameters, derivatives: true).Run(sample, presample, (_, shock, variance, _) =>
        {
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i][next] = i < model.Omega
                    ? shock.Slopes[i] / Math.Sqrt(variance.Value)
                    : variance.Slopes[i] / variance.Value;
            }

            next++;
        });
        return [new RegressorBlock(0, columns[..model.Omega]), new RegressorBlock(model.Omega, columns[model.Omega..])];
    }

    /// <summary>
    /// Writes the sum of each score's variance given the past. A score is a de / sqrt(h) + b dh / h + s, where a, b and the shape's scores s
    /// depend on z alone; for normal shocks that gives de de' / h + dh dh' / (2 h^2).
    /// </summary>
    public void Inform(double[] parameters, double[,] information)
    {
        if (Kernel is not null)
        {
            Kernel.Inform(parameters, information, null);
            return;
        }

        int count = parameters.Length, means = model.Omega, shapes = model.FirstShape;
        double[,] moments = ScoreMoments(model.Density(parameters));
        double[][] sums = Array.ConvertAll(parameters, _ => new double[count]);
        double[] location = new double[count], scale = new double[count], locations = new double[count], scales = new double[count];
        GarchFilter.Create(model, parameters, derivatives: true).Run(sample, presample, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (_, shock, variance, _) =>
        {
            Span<double> byShock = shock.Slopes, byVariance = variance.Slopes;
            double precision = 1 / variance.Value, root = Math.Sqrt(precision);
            for (int i = 0; i < count; i++)
            {
                locations[i] += location[i] = byShock[i] * root;
                scales[i] += scale[i] = byVariance[i] * precision;
                double[] row = sums[i];
                double byLocation = (moments[0, 0] * location[i]) + (moments[0, 1] * scale[i]), byScale = (moments[0, 1] * location[i]) + (moments[1, 1] * scale[i]);
                for (int j = 0; j <= i; j++)
                {
                    row[j] += (byLocation * location[j]) + (byScale * scale[j]);
                }
            }
        });

        double WithShape(int shape, int other) => shape < shapes ? 0 : (moments[2 + shape - shapes, 0] * locations[other]) + (moments[2 + shape - shapes, 1] * scales[other]);
        bool separate = model is { InMean: InMean.None, IsAsymmetric: false, Distribution: not Innovations.SkewedT };
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double own = j >= shapes ? preliminary.Observations * moments[2 + i - shapes, 2 + j - shapes] : 0;
                information[i, j] = information[j, i] = separate && j < means && i >= means ? 0 : sums[i][j] + WithShape(i, j) + WithShape(j, i) + own;
            }
        }
    }

    /// <summary>The second moments of a, b and the two scores of the shape.</summary>
    private static double[,] ScoreMoments(IDensity density)
    {
        if (density is NormalDensity)
        {
            return new[,] { { 1, 0 }, { 0, 0.5 } };
        }

        static double Score(DensityTerm term, double z, int which) => which switch { 0 => term.ByShock, 1 => -0.5 * (1 + (z * term.ByShock)), 2 => term.ByFirst, _ => term.BySecond };
        var quadrature = new Quadrature(density);
        return Matrices.Create(4, 4, (i, j) => quadrature.Expect(z => density.Log(z, 1) is var term ? Score(term, z, i) * Score(term, z, j) : 0));
    }
}
