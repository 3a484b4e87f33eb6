using System.Runtime.CompilerServices;
using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>A model's likelihood on a sample, at any parameters.</summary>
internal sealed class GarchLikelihood(
    GarchSpecification model,
    GarchSample sample,
    PresampleChoice presample,
    StartingValues startingValues
) : ILikelihood
{
    /// <summary>A variance below this share of the data's has collapsed.</summary>
    private const double VanishingShare = 1e-6;

    public GarchSpecification Model => model;

    public GarchSample Sample => sample;

    public PresampleChoice Presample => presample;

    public StartingValues StartingValues => startingValues;

    /// <summary>The number of terms of the likelihood.</summary>
    public int Observations => startingValues.Observations;

    /// <summary>The tuned loop, where the model has one.</summary>
    public GarchKernel? Kernel { get; init; } = GarchKernel.For(model, sample.Response, presample, startingValues);

    /// <summary>The likelihood of another variance with the same mean, on the same sample.</summary>
    public GarchLikelihood For(GarchSpecification other) => new(other, sample, presample, startingValues);

    public double Value(double[] parameters)
    {
        if (model.Violation(parameters) is not null)
        {
            return double.NegativeInfinity;
        }

        return GarchFilter.Create(model, parameters).Run(sample, presample);
    }

    public double[][] Scores(double[] parameters)
    {
        double[][] scores = Array.ConvertAll(parameters, _ => GC.AllocateUninitializedArray<double>(Observations));
        if (Kernel is not null)
        {
            Kernel.WriteScores(parameters, scores);
            return scores;
        }

        int next = 0;
        Observer observer = (_, _, _, term) =>
        {
            Span<double> slopes = term.Slopes;
            for (int i = 0; i < slopes.Length; i++)
            {
                scores[i][next] = slopes[i];
            }

            next++;
        };
        RunWithDerivatives(parameters, observer);
        return scores;
    }

    public double[,] ExpectedInformation(double[] parameters)
    {
        var information = new double[parameters.Length, parameters.Length];
        WriteExpectedInformation(parameters, information);
        return information;
    }

    /// <summary>
    /// Whether regressors take some period's variance to zero. Where the mean also fits that period, the likelihood
    /// rises without bound, as that of a mixture does, and the point is no estimate.
    /// </summary>
    public bool Collapses(double[] parameters)
    {
        if (model.VarianceTerms.Length == 0 || model.IsLogarithmic)
        {
            return false;
        }

        double least = double.PositiveInfinity;
        Observer observer = (_, _, variance, _) => least = Math.Min(least, variance.Value);
        GarchFilter.Create(model, parameters).Run(sample, presample, observer);
        return least < VanishingShare * startingValues.Variance;
    }

    /// <summary>The derivatives de / sqrt(h) by the mean's coefficients, and dh / h by the variance's.</summary>
    public RegressorBlock[] Regressors(double[] parameters)
    {
        if (model.MeanTerms.Length + model.VarianceTerms.Length == 0)
        {
            return [];
        }

        double[][] columns = [.. Enumerable.Range(0, model.FirstShape).Select(_ => new double[Observations])];
        int next = 0;
        Observer observer = (_, shock, variance, _) =>
        {
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i][next] =
                    i < model.Omega ? shock.Slopes[i] / Math.Sqrt(variance.Value) : variance.Slopes[i] / variance.Value;
            }

            next++;
        };
        RunWithDerivatives(parameters, observer);
        return [new RegressorBlock(0, columns[..model.Omega]), new RegressorBlock(model.Omega, columns[model.Omega..])];
    }

    /// <summary>The same as <see cref="ExpectedInformation"/>, into a matrix of the caller's.</summary>
    public void WriteExpectedInformation(double[] parameters, double[,] information)
    {
        if (Kernel is not null)
        {
            Kernel.WriteExpectedInformation(parameters, information);
            return;
        }

        var sums = new InformationSums(model, model.Density(parameters));
        Observer observer = [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        (_, shock, variance, _) => sums.Add(shock, variance);
        RunWithDerivatives(parameters, observer);
        sums.Write(Observations, information);
    }

    private void RunWithDerivatives(double[] parameters, Observer observer) =>
        GarchFilter.Create(model, parameters, derivatives: true).Run(sample, presample, observer);
}
