using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>The conditional variance of one family, a period at a time.</summary>
internal sealed class VarianceRecursion<TFamily>(Specification model, Dual[] parameters, int width)
    where TFamily : struct, IVariance
{
    private readonly Dual omega = parameters[model.Omega], level = new(width), scratch = new(width);
    private readonly Dual[] alphas = parameters[model.FirstAlpha..model.FirstGamma], gammas = parameters[model.FirstGamma..model.FirstBeta];
    private readonly Dual[] betas = parameters[model.FirstBeta..model.FirstVarianceTerm], slopes = parameters[model.FirstVarianceTerm..model.FirstShape];
    private readonly Lags sizes = new(model.Arch, width), signs = new(model.IsAsymmetric ? model.Arch : 0, width), levels = new(model.Garch, width);
    private readonly int implied = model.IsIntegrated ? 1 : 0;

    /// <summary>One less the alphas and betas: beta1 of an integrated model.</summary>
    private readonly Dual remainder = new(width);

    public Dual Variance { get; } = new(width);

    /// <summary>E|z|, which the owner sets where the family needs it.</summary>
    public Dual MeanAbsolute { get; } = new(width);

    public Lags[] State => [sizes, signs, levels];

    /// <summary>Works out what follows from new values of the parameters.</summary>
    public void Refresh()
    {
        remainder.Set(1);
        Array.ForEach(alphas, alpha => remainder.Add(alpha, -1));
        Array.ForEach(betas, beta => remainder.Add(beta, -1));
    }

    /// <summary>Sets the variance at which the recursion rests when news is as expected; NaN where there is none.</summary>
    public void Unconditional(Dual variance)
    {
        bool logarithmic = default(TFamily).IsLogarithmic;
        scratch.Set(1);
        Array.ForEach(alphas, alpha => scratch.Add(alpha, logarithmic ? 0 : -1));
        Array.ForEach(gammas, gamma => scratch.Add(gamma, logarithmic ? 0 : -0.5));
        Array.ForEach(betas, beta => scratch.Add(beta, -1));
        double gap = scratch.Value > 0 ? scratch.Value : double.NaN;
        level.Set(omega.Value / gap, omega, 1 / gap, scratch, -omega.Value / gap / gap);
        Link(variance);
    }

    /// <summary>Fills the past with one variance, and with the news that is expected of it.</summary>
    public void Start(Dual variance)
    {
        bool logarithmic = default(TFamily).IsLogarithmic;
        Variance.Set(variance);
        level.Set(logarithmic ? Math.Log(variance.Value) : variance.Value, variance, logarithmic ? 1 / variance.Value : 1);
        for (int lag = 0; lag < Math.Max(sizes.Count, levels.Count); lag++)
        {
            Skip(0.5);
        }
    }

    /// <summary>Sets <see cref="Variance"/> for row <paramref name="t"/> of the variance's regressors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(double[][] columns, int t)
    {
        level.Set(omega);
        for (int i = 0; i < alphas.Length; i++)
        {
            level.AddProduct(alphas[i], sizes[i]);
            if (default(TFamily).IsAsymmetric)
            {
                level.AddProduct(gammas[i], signs[i]);
            }
        }

        if (implied > 0)
        {
            level.AddProduct(remainder, levels[0]);
        }

        for (int j = 0; j < betas.Length; j++)
        {
            level.AddProduct(betas[j], levels[j + implied]);
        }

        for (int k = 0; k < slopes.Length; k++)
        {
            level.Add(slopes[k], columns[k][t]);
        }

        Link(Variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(Dual shock)
    {
        default(TFamily).News(shock, Variance, MeanAbsolute, sizes.Push(), signs.Push());
        levels.Push().Set(level);
    }

    /// <summary>Moves on with the expected news, where <paramref name="negativeShare"/> of the variance comes from negative shocks.</summary>
    public void Skip(double negativeShare)
    {
        double share = default(TFamily).IsLogarithmic ? 0 : 1;
        sizes.Push().Set(share * level.Value, level, share);
        signs.Push().Set(share * negativeShare * level.Value, level, share * negativeShare);
        levels.Push().Set(level);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(Dual variance)
    {
        double value = default(TFamily).IsLogarithmic ? Math.Exp(level.Value) : level.Value;
        variance.Set(value, level, default(TFamily).IsLogarithmic ? value : 1);
    }
}
