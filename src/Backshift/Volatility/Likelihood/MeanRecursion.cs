using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>
/// The conditional mean, a period at a time: y = const + x'b + delta g(h) + u, where u is an ARMA process in the
/// shocks.
/// </summary>
internal sealed class MeanRecursion(GarchSpecification model, Dual[] parameters, int width)
{
    private readonly Dual constant = model.Constant ? parameters[0] : new(width);
    private readonly Dual delta = parameters[model.Delta];
    private readonly Dual[] slopes = parameters[model.FirstRegressor..model.FirstAr];
    private readonly Dual[] ar = parameters[model.ArRange];
    private readonly Dual[] ma = parameters[model.MaRange];

    /// <summary>const + x'b + delta g(h).</summary>
    private readonly Dual regression = new(width);

    /// <summary>The prediction of u from its past.</summary>
    private readonly Dual arma = new(width);

    /// <summary>g(h), where that is the standard deviation.</summary>
    private readonly Dual risk = new(width);

    /// <summary>The past values of u.</summary>
    private readonly Lags disturbances = new(model.Ar, width);
    private readonly Lags shocks = new(model.Ma, width);
    private readonly InMean inMean = model.InMean;
    private readonly bool hasArma = model.HasArma;

    public double Mean => regression.Value + arma.Value;

    /// <summary>The shock of the row last observed.</summary>
    public Dual Shock { get; } = new(width);

    public Lags[] State => [disturbances, shocks];

    /// <summary>Takes the first p rows as given, with no shocks before the next.</summary>
    public void Start(GarchSample sample, Dual presample)
    {
        for (int j = 0; j < ma.Length; j++)
        {
            shocks.Push().Set(0);
        }

        for (int t = 0; t < ar.Length; t++)
        {
            Regress(sample.MeanColumns, t, presample);
            if (double.IsNaN(sample.Response[t]))
            {
                disturbances.Push().Set(0);
            }
            else
            {
                disturbances.Push().Set(sample.Response[t] - regression.Value, regression, -1);
            }
        }
    }

    /// <summary>Sets <see cref="Mean"/> for row <paramref name="t"/> of the mean's regressors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(double[][] columns, int t, Dual variance)
    {
        Regress(columns, t, variance);
        if (hasArma)
        {
            arma.Set(0);
            for (int i = 0; i < ar.Length; i++)
            {
                arma.AddProduct(ar[i], disturbances[i]);
            }

            for (int j = 0; j < ma.Length; j++)
            {
                arma.AddProduct(ma[j], shocks[j]);
            }
        }
    }

    /// <summary>Takes the response of the row last predicted, and sets <see cref="Shock"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(double response)
    {
        // This is u, which becomes the shock once its prediction is taken away.
        Shock.Set(response - regression.Value, regression, -1);
        if (hasArma)
        {
            disturbances.Push().Set(Shock);
            Shock.Add(arma, -1);
            shocks.Push().Set(Shock);
        }
    }

    /// <summary>Moves on with a shock of zero.</summary>
    public void Skip()
    {
        disturbances.Push().Set(arma);
        shocks.Push().Set(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Regress(double[][] columns, int t, Dual variance)
    {
        regression.Set(constant);
        for (int k = 0; k < slopes.Length; k++)
        {
            regression.Add(slopes[k], columns[k][t]);
        }

        if (inMean == InMean.Variance)
        {
            regression.AddProduct(delta, variance);
        }
        else if (inMean == InMean.StandardDeviation)
        {
            double deviation = Math.Sqrt(variance.Value);
            risk.Set(deviation, variance, 0.5 / deviation);
            regression.AddProduct(delta, risk);
        }
    }
}
