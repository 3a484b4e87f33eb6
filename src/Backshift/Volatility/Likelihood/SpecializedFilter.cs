using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>
/// The one likelihood loop: the sum of log f(e / sqrt(h)) - log(h) / 2, with derivatives carried through every
/// recursion. The family and the density are structs, so the loop is compiled for each pair.
/// </summary>
internal sealed class SpecializedFilter<TFamily, TDensity> : GarchFilter
    where TFamily : struct, IVariance
    where TDensity : struct, IDensity
{
    private readonly GarchSpecification model;
    private readonly Dual[] parameters;
    private readonly Dual[] shapes;
    private readonly MeanRecursion mean;
    private readonly VarianceRecursion<TFamily> variance;
    private readonly Dual presampleVariance;

    /// <summary>
    /// One observation's term of the log-likelihood, and the sum of those so far. Their values lack the logarithms of
    /// h, which are summed apart; their derivatives are complete.
    /// </summary>
    private readonly Dual term;
    private readonly Dual total;
    private readonly Lags[] state;
    private TDensity density;

    public SpecializedFilter(GarchSpecification model, int width)
    {
        this.model = model;
        parameters = [.. Enumerable.Range(0, model.Count).Select(_ => new Dual(width))];
        for (int i = 0; i < width; i++)
        {
            parameters[i].Slopes[i] = 1;
        }

        shapes = parameters[model.FirstShape..];
        mean = new MeanRecursion(model, parameters, width);
        variance = new VarianceRecursion<TFamily>(model, parameters, width);
        presampleVariance = new Dual(width);
        term = new Dual(width);
        total = new Dual(width);
        state = [.. mean.State.Concat(variance.State).Where(lags => lags.Count > 0)];
        StateLength = state.Sum(lags => lags.Count);
    }

    public override double Mean => mean.Mean;

    public override double Variance => variance.Variance.Value;

    public override double PresampleVariance => presampleVariance.Value;

    public override ReadOnlySpan<double> Gradient => total.Slopes;

    public override int StateLength { get; }

    public override void Load(ReadOnlySpan<double> parameters)
    {
        for (int i = 0; i < parameters.Length; i++)
        {
            this.parameters[i].Value = parameters[i];
        }

        density = (TDensity)model.Density(parameters);
        variance.Refresh();
        if (default(TFamily).IsLogarithmic)
        {
            SetMeanAbsolute();
        }
    }

    public override double Run(GarchSample sample, PresampleChoice presample, Observer? observer = null)
    {
        presampleVariance.Set(presample.Value);
        if (presample.Rule == Presample.MeanSquare)
        {
            StartFromMeanSquare(sample);
        }
        else if (presample.Rule == Presample.Unconditional)
        {
            variance.Unconditional(presampleVariance);
        }

        mean.Start(sample, presampleVariance);
        variance.Start(presampleVariance);
        return Continue(sample, model.Ar, observer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Continue(GarchSample sample, int first, Observer? observer = null)
    {
        double[] response = sample.Response;
        Dual shock = mean.Shock;
        Dual h = variance.Variance;
        var logVariances = new LogProduct();
        total.Set(0);
        for (int t = first; t < response.Length; t++)
        {
            Predict(sample, t);
            if (double.IsNaN(response[t]))
            {
                // A missing value adds no term, but regressors must not take its variance below zero either.
                if (h.Value < 0)
                {
                    logVariances.Add(double.NaN);
                }

                Skip(Quadrature.SymmetricShare);
                continue;
            }

            mean.Observe(response[t]);
            double precision = 1 / h.Value;
            DensityTerm log = density.Log(shock.Value, precision);
            logVariances.Add(h.Value);
            double byVariance = -0.5 * (1 + (shock.Value * log.ByShock)) * precision;
            term.Set(log.Value, shock, log.ByShock, h, byVariance);
            for (int k = 0; k < shapes.Length; k++)
            {
                term.Set(log.Value, term, 1, shapes[k], k == 0 ? log.ByFirst : log.BySecond);
            }

            total.Add(term, 1);
            observer?.Invoke(t, shock, h, term);
            variance.Observe(shock);
        }

        return total.Value - (0.5 * logVariances.Sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public override void Predict(GarchSample sample, int row)
    {
        variance.Predict(sample.VarianceColumns, row);
        mean.Predict(sample.MeanColumns, row, variance.Variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Observe(double response)
    {
        mean.Observe(response);
        variance.Observe(mean.Shock);
    }

    public override void Skip(double negativeShare)
    {
        mean.Skip();
        variance.Skip(negativeShare);
    }

    public override void Rest(double variance, double? shock = null)
    {
        presampleVariance.Set(variance);
        this.variance.Start(presampleVariance);
        if (shock is { } value)
        {
            term.Set(value);
            this.variance.Observe(term);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SaveState(Span<double> state)
    {
        int next = 0;
        foreach (Lags lags in this.state)
        {
            for (int age = 0; age < lags.Count; age++)
            {
                state[next++] = lags[age].Value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void LoadState(ReadOnlySpan<double> state)
    {
        int next = 0;
        foreach (Lags lags in this.state)
        {
            for (int age = 0; age < lags.Count; age++)
            {
                lags[age].Value = state[next++];
            }
        }
    }

    /// <summary>
    /// Sets E|z|. Its derivative in a parameter of the shape is the expectation of |z| times that parameter's score.
    /// </summary>
    private void SetMeanAbsolute()
    {
        var quadrature = new Quadrature(density);
        Dual absolute = variance.MeanAbsolute;
        absolute.Set(quadrature.Expect(Math.Abs));
        for (int k = 0; k < shapes.Length; k++)
        {
            double Score(double z)
            {
                DensityTerm log = density.Log(z, precision: 1);
                return k == 0 ? log.ByFirst : log.BySecond;
            }

            double byShape = quadrature.Expect(z => Math.Abs(z) * Score(z));
            absolute.Set(absolute.Value, absolute, 1, shapes[k], byShape);
        }
    }

    /// <summary>
    /// Sets the pre-sample variance from a pass of the mean alone, which under this rule does not depend on the
    /// variance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartFromMeanSquare(GarchSample sample)
    {
        int count = 0;
        presampleVariance.Set(0);
        mean.Start(sample, presampleVariance);
        for (int t = model.Ar; t < sample.Response.Length; t++)
        {
            mean.Predict(sample.MeanColumns, t, presampleVariance);
            if (double.IsNaN(sample.Response[t]))
            {
                mean.Skip();
                continue;
            }

            mean.Observe(sample.Response[t]);
            presampleVariance.AddProduct(mean.Shock, mean.Shock);
            count++;
        }

        presampleVariance.Set(presampleVariance.Value / count, presampleVariance, 1.0 / count);
    }
}
