namespace Backshift.Volatility;

/// <summary>
/// Receives each observation's shock, conditional variance and log density. Of the last, only the derivatives are
/// complete.
/// </summary>
internal delegate void Observer(int row, Dual shock, Dual variance, Dual term);

/// <summary>
/// A mean, a variance recursion and a distribution, run together. An instance is a workspace for one thread.
/// </summary>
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

    /// <summary>The number of values that <see cref="SaveState"/> writes.</summary>
    public abstract int StateLength { get; }

    /// <summary>A filter at the given parameters, specialised to its family and distribution.</summary>
    public static GarchFilter Create(
        GarchSpecification model,
        ReadOnlySpan<double> parameters,
        bool derivatives = false
    )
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

    /// <summary>Takes other values of the parameters.</summary>
    public abstract void Load(ReadOnlySpan<double> parameters);

    /// <summary>The log-likelihood of a sample from its start; not finite where a variance is not positive.</summary>
    public abstract double Run(GarchSample sample, PresampleChoice presample, Observer? observer = null);

    /// <summary>The log-likelihood of the rows from <paramref name="first"/> on, given the present state.</summary>
    public abstract double Continue(GarchSample sample, int first, Observer? observer = null);

    /// <summary>
    /// Sets <see cref="Mean"/> and <see cref="Variance"/> for the next period, whose regressors are in the given row.
    /// </summary>
    public abstract void Predict(GarchSample sample, int row);

    /// <summary>Takes the response of the row last predicted.</summary>
    public abstract void Observe(double response);

    /// <summary>Passes the row last predicted with what was expected of it.</summary>
    public abstract void Skip(double negativeShare);

    /// <summary>
    /// Makes every past variance <paramref name="variance"/>, and the last shock <paramref name="shock"/> if one is
    /// given.
    /// </summary>
    public abstract void Rest(double variance, double? shock = null);

    /// <summary>
    /// Writes the lags, each kind newest first: disturbances, shocks, news of size, news of sign, levels.
    /// </summary>
    public abstract void SaveState(Span<double> state);

    public abstract void LoadState(ReadOnlySpan<double> state);

    public double[] State()
    {
        var state = new double[StateLength];
        SaveState(state);
        return state;
    }

    private static GarchFilter Create<TFamily>(GarchSpecification model, int width)
        where TFamily : struct, IVariance =>
        model.Distribution switch
        {
            Innovations.StudentT => new SpecializedFilter<TFamily, StudentDensity>(model, width),
            Innovations.SkewedT => new SpecializedFilter<TFamily, SkewedStudentDensity>(model, width),
            Innovations.Ged => new SpecializedFilter<TFamily, GedDensity>(model, width),
            _ => new SpecializedFilter<TFamily, NormalDensity>(model, width),
        };
}
