using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>The conditional mean, a period at a time: y = const + x'b + delta g(h) + u, where u is an ARMA process in the shocks.</summary>
internal sealed class MeanRecursion(Specification model, Dual[] parameters, int width)
{
    private readonly Dual constant = model.Constant ? parameters[0] : new(width), delta = parameters[model.Delta];
    private readonly Dual[] slopes = parameters[model.FirstRegressor..model.FirstAr], ar = parameters[model.FirstAr..model.FirstMa], ma = parameters[model.FirstMa..model.Delta];
    private readonly Dual regression = new(width), arma = new(width), risk = new(width);
    private readonly Lags disturbances = new(model.Ar, width), shocks = new(model.Ma, width);
    private readonly InMean inMean = model.InMean;
    private readonly bool dynamic = model.Ar + model.Ma > 0;

    public double Mean => regression.Value + arma.Value;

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(double[][] columns, int t, Dual variance)
    {
        Regress(columns, t, variance);
        if (dynamic)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(double response)
    {
        Shock.Set(response - regression.Value, regression, -1);
        if (dynamic)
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
