using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>The conditional variance of one family, a period at a time.</summary>
internal sealed class VarianceRecursion<TFamily>(GarchSpecification model, Dual[] parameters, int width)
    where TFamily : struct, IVariance
{
    private readonly Dual omega = parameters[model.Omega];
    private readonly Dual[] alphas = parameters[model.AlphaRange];
    private readonly Dual[] gammas = parameters[model.GammaRange];
    private readonly Dual[] betas = parameters[model.BetaRange];
    private readonly Dual[] slopes = parameters[model.VarianceTermRange];
    private readonly Lags sizes = new(model.Arch, width);
    private readonly Lags signs = new(model.IsAsymmetric ? model.Arch : 0, width);
    private readonly Lags levels = new(model.Garch, width);

    /// <summary>The number of lagged levels whose beta is no parameter.</summary>
    private readonly int impliedBetas = model.IsIntegrated ? 1 : 0;

    /// <summary>h, or log h in a logarithmic family.</summary>
    private readonly Dual level = new(width);

    /// <summary>One less the persistence of the level.</summary>
    private readonly Dual reversion = new(width);

    /// <summary>One less the alphas and betas: beta1 of an integrated model.</summary>
    private readonly Dual impliedBeta1 = new(width);

    public Dual Variance { get; } = new(width);

    /// <summary>E|z|, which the owner sets where the family needs it.</summary>
    public Dual MeanAbsolute { get; } = new(width);

    public Lags[] State => [sizes, signs, levels];

    /// <summary>Works out what follows from new values of the parameters.</summary>
    public void Refresh()
    {
        impliedBeta1.Set(1);
        Array.ForEach(alphas, alpha => impliedBeta1.Add(alpha, -1));
        Array.ForEach(betas, beta => impliedBeta1.Add(beta, -1));
    }

    /// <summary>
    /// Sets the variance at which the recursion rests when news is as expected; NaN where there is none.
    /// </summary>
    public void Unconditional(Dual variance)
    {
        // The news of a logarithmic family has mean zero, so only its betas persist.
        bool logarithmic = default(TFamily).IsLogarithmic;
        reversion.Set(1);
        Array.ForEach(alphas, alpha => reversion.Add(alpha, logarithmic ? 0 : -1));
        Array.ForEach(gammas, gamma => reversion.Add(gamma, logarithmic ? 0 : -Quadrature.SymmetricShare));
        Array.ForEach(betas, beta => reversion.Add(beta, -1));
        double gap = reversion.Value > 0 ? reversion.Value : double.NaN;
        level.Set(omega.Value / gap, omega, 1 / gap, reversion, -omega.Value / gap / gap);
        LevelToVariance(variance);
    }

    /// <summary>Fills the past with one variance, and with the news that is expected of it.</summary>
    public void Start(Dual variance)
    {
        Variance.Set(variance);
        if (default(TFamily).IsLogarithmic)
        {
            level.Set(Math.Log(variance.Value), variance, 1 / variance.Value);
        }
        else
        {
            level.Set(variance);
        }

        for (int lag = 0; lag < Math.Max(sizes.Count, levels.Count); lag++)
        {
            Skip(Quadrature.SymmetricShare);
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

        if (impliedBetas > 0)
        {
            level.AddProduct(impliedBeta1, levels[0]);
        }

        for (int j = 0; j < betas.Length; j++)
        {
            level.AddProduct(betas[j], levels[j + impliedBetas]);
        }

        for (int k = 0; k < slopes.Length; k++)
        {
            level.Add(slopes[k], columns[k][t]);
        }

        LevelToVariance(Variance);
    }

    /// <summary>Moves on with the news in the shock of the row last predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(Dual shock)
    {
        default(TFamily).News(shock, Variance, MeanAbsolute, sizes.Push(), signs.Push());
        levels.Push().Set(level);
    }

    /// <summary>
    /// Moves on with the expected news, where <paramref name="negativeShare"/> of the variance comes from negative
    /// shocks.
    /// </summary>
    public void Skip(double negativeShare)
    {
        double sizeShare = default(TFamily).IsLogarithmic ? 0 : 1;
        double signShare = sizeShare * negativeShare;
        sizes.Push().Set(sizeShare * level.Value, level, sizeShare);
        signs.Push().Set(signShare * level.Value, level, signShare);
        levels.Push().Set(level);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LevelToVariance(Dual variance)
    {
        if (default(TFamily).IsLogarithmic)
        {
            double value = Math.Exp(level.Value);
            variance.Set(value, level, value);
        }
        else
        {
            variance.Set(level);
        }
    }
}
