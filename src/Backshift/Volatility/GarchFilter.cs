using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>Receives each observation's shock, conditional variance and log density. Of the last, only the derivatives are complete.</summary>
internal delegate void Observer(int row, Dual shock, Dual variance, Dual term);

/// <summary>A mean, a variance recursion and a distribution, run together. An instance is a workspace for one thread.</summary>
internal abstract class GarchFilter
{
    /// <summary>The conditional mean of the row last predicted.</summary>
    public abstract double Mean { get; }

    /// <summary>The conditional variance of the row last predicted.</summary>
    public abstract double Variance { get; }

    /// <summary>The pre-sample variance of the last run.</summary>
    public abstract double PresampleVariance { get; }

    /// <summary>The derivatives of the last run's log-likelihood.</summary>
    public abstract ReadOnlySpan<double> Gradient { get; }

    public abstract int StateLength { get; }

    /// <summary>A filter at the given parameters, specialised to its family and distribution.</summary>
    public static GarchFilter Create(Specification model, ReadOnlySpan<double> parameters, bool derivatives = false)
    {
        int width = derivatives ? model.Count : 0;
        GarchFilter filter = model.Variance switch
        {
            VarianceFamily.Gjr => Create<GjrVariance>(model, width),
            VarianceFamily.Egarch => Create<EgarchVariance>(model, width),
            _ => Create<GarchVariance>(model, width),
        };
        filter.Load(parameters);
        return filter;
    }

    public abstract void Load(ReadOnlySpan<double> parameters);

    /// <summary>The log-likelihood of a sample from its start; not finite where a variance is not positive.</summary>
    public abstract double Run(GarchSample sample, PresampleChoice presample, Observer? observer = null);

    /// <summary>The log-likelihood of the rows from <paramref name="first"/> on, given the present state.</summary>
    public abstract double Continue(GarchSample sample, int first, Observer? observer = null);

    public abstract void Predict(GarchSample sample, int row);

    /// <summary>Takes the response of the row last predicted.</summary>
    public abstract void Observe(double response);

    /// <summary>Passes the row last predicted with what was expected of it.</summary>
    public abstract void Skip(double negativeShare);

    /// <summary>Makes every past variance <paramref name="variance"/>, and the last shock <paramref name="shock"/> if one is given.</summary>
    public abstract void Rest(double variance, double? shock = null);

    /// <summary>Writes the lags, each kind newest first: disturbances, shocks, news of size, news of sign, levels.</summary>
    public abstract void SaveState(Span<double> state);

    public abstract void LoadState(ReadOnlySpan<double> state);

    public double[] State()
    {
        var state = new double[StateLength];
        SaveState(state);
        return state;
    }

    private static GarchFilter Create<TFamily>(Specification model, int width)
        where TFamily : struct, IVariance => model.Distribution switch
        {
            Innovations.StudentT => new GarchFilter<TFamily, StudentDensity>(model, width),
            Innovations.SkewedT => new GarchFilter<TFamily, SkewedStudentDensity>(model, width),
            Innovations.Ged => new GarchFilter<TFamily, GedDensity>(model, width),
            _ => new GarchFilter<TFamily, NormalDensity>(model, width),
        };
}

/// <summary>The one likelihood loop: the sum of log f(e / sqrt(h)) - log(h) / 2, with derivatives carried through every recursion.</summary>
internal sealed class GarchFilter<TFamily, TDensity> : GarchFilter
    where TFamily : struct, IVariance
    where TDensity : struct, IDensity
{
    private readonly Specification model;
    private readonly Dual[] parameters, shapes;
    private readonly MeanRecursion mean;
    private readonly VarianceRecursion<TFamily> variance;
    private readonly Dual start, term, total;
    private readonly Lags[] state;
    private TDensity density;

    public GarchFilter(Specification model, int width)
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
        (start, term, total) = (new(width), new(width), new(width));
        state = [.. mean.State.Concat(variance.State).Where(lags => lags.Count > 0)];
        StateLength = state.Sum(lags => lags.Count);
    }

    public override double Mean => mean.Mean;

    public override double Variance => variance.Variance.Value;

    public override double PresampleVariance => start.Value;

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
            // The derivative of an expectation is the expectation of the function times the score.
            var quadrature = new Quadrature(density);
            Dual absolute = variance.MeanAbsolute;
            absolute.Set(quadrature.Expect(Math.Abs));
            for (int k = 0; k < shapes.Length; k++)
            {
                absolute.Set(absolute.Value, absolute, 1, shapes[k], quadrature.Expect(z => Math.Abs(z) * (k == 0 ? density.Log(z, 1).ByFirst : density.Log(z, 1).BySecond)));
            }
        }
    }

    public override double Run(GarchSample sample, PresampleChoice presample, Observer? observer = null)
    {
        start.Set(presample.Value);
        if (presample.Rule == Presample.MeanSquare)
        {
            MeanSquare(sample);
        }
        else if (presample.Rule == Presample.Unconditional)
        {
            variance.Unconditional(start);
        }

        mean.Start(sample, start);
        variance.Start(start);
        return Continue(sample, model.Ar, observer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Continue(GarchSample sample, int first, Observer? observer = null)
    {
        double[] response = sample.Response;
        Dual shock = mean.Shock, h = variance.Variance;
        var logVariances = new LogProduct();
        total.Set(0);
        for (int t = first; t < response.Length; t++)
        {
            Predict(sample, t);
            if (double.IsNaN(response[t]))
            {
                // A hole adds no term, but regressors must not take its variance below zero either.
                if (h.Value < 0)
                {
                    logVariances.Add(double.NaN);
                }

                Skip(0.5);
                continue;
            }

            mean.Observe(response[t]);
            double precision = 1 / h.Value;
            DensityTerm log = density.Log(shock.Value, precision);
            logVariances.Add(h.Value);
            term.Set(log.Value, shock, log.ByShock, h, -0.5 * (1 + (shock.Value * log.ByShock)) * precision);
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
        start.Set(variance);
        this.variance.Start(start);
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

    /// <summary>Sets the pre-sample variance from a pass of the mean alone, which under this rule does not depend on the variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeanSquare(GarchSample sample)
    {
        int count = 0;
        start.Set(0);
        mean.Start(sample, start);
        for (int t = model.Ar; t < sample.Response.Length; t++)
        {
            mean.Predict(sample.MeanColumns, t, start);
            if (double.IsNaN(sample.Response[t]))
            {
                mean.Skip();
                continue;
            }

            mean.Observe(sample.Response[t]);
            start.AddProduct(mean.Shock, mean.Shock);
            count++;
        }

        start.Set(start.Value / count, start, 1.0 / count);
    }
}
