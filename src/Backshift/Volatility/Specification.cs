using Backshift.Data;

namespace Backshift.Volatility;

/// <summary>
/// The terms of a model, and where each stands among the parameters: const, regressors, ar, ma and delta; omega, alphas, gammas, betas and
/// the variance's regressors; then the shape of the distribution.
/// </summary>
internal sealed record Specification(VarianceFamily Variance, int Arch, int Garch, Innovations Distribution)
{
    public bool Constant { get; init; } = true;

    public string[] MeanTerms { get; init; } = [];

    public int Ar { get; init; }

    public int Ma { get; init; }

    public InMean InMean { get; init; }

    public string[] VarianceTerms { get; init; } = [];

    public bool IsAsymmetric => Family.IsAsymmetric;

    public bool IsLogarithmic => Family.IsLogarithmic;

    /// <summary>Whether beta1 follows from the other coefficients, and so is no parameter.</summary>
    public bool IsIntegrated => Variance == VarianceFamily.Igarch;

    /// <summary>Whether the likelihood has two derivatives in the mean's parameters, which an absolute value of the shock takes away.</summary>
    public bool IsSmooth => !IsLogarithmic && Distribution != Innovations.Ged;

    public int FirstRegressor => Constant ? 1 : 0;

    public int FirstAr => FirstRegressor + MeanTerms.Length;

    public int FirstMa => FirstAr + Ar;

    public int Delta => FirstMa + Ma;

    /// <summary>The place of omega, which is also the number of the mean's parameters.</summary>
    public int Omega => Delta + (InMean == InMean.None ? 0 : 1);

    public int FirstAlpha => Omega + 1;

    public int FirstGamma => FirstAlpha + Arch;

    public int FirstBeta => FirstGamma + (IsAsymmetric ? Arch : 0);

    public int FirstVarianceTerm => FirstBeta + Garch - (IsIntegrated ? 1 : 0);

    public int FirstShape => FirstVarianceTerm + VarianceTerms.Length;

    public int Count => FirstShape + Shapes.Length;

    public ShapeParameter[] Shapes => Distribution switch
    {
        Innovations.StudentT => [StudentDensity.Degrees],
        Innovations.SkewedT => [StudentDensity.Degrees, SkewedStudentDensity.Skew],
        Innovations.Ged => [GedDensity.Shape],
        _ => [],
    };

    /// <summary>The model in the field's notation, where GARCH(p,q) has p lagged variances and q lagged shocks.</summary>
    public string Name
    {
        get
        {
            string family = Variance == VarianceFamily.Gjr ? "GJR-GARCH" : Variance.ToString().ToUpperInvariant();
            string variance = Arch == 0 ? "constant variance" : Garch == 0 ? Invariant($"{family.Replace("GARCH", "ARCH", StringComparison.Ordinal)}({Arch})") : Invariant($"{family}({Garch},{Arch})");
            string shocks = Distribution switch { Innovations.StudentT => ", Student t", Innovations.SkewedT => ", skewed t", Innovations.Ged => ", GED", _ => "" };
            return (Ar + Ma > 0 ? Invariant($"ARMA({Ar},{Ma})-") : "") + variance + (InMean == InMean.None ? "" : "-in-mean") + shocks;
        }
    }

    private IVariance Family { get; } = Variance switch
    {
        VarianceFamily.Gjr => default(GjrVariance),
        VarianceFamily.Egarch => default(EgarchVariance),
        _ => default(GarchVariance),
    };

    public static Specification Load(Saved saved) =>
        new(saved.Choice<VarianceFamily>("variance"), saved.Integer("arch", 0, Limits.Order), saved.Integer("garch", 0, Limits.Order), saved.Choice<Innovations>("distribution"))
        {
            Constant = saved.Flag("constant"),
            MeanTerms = saved.Texts("mean_terms"),
            Ar = saved.Integer("ar", 0, Limits.Order),
            Ma = saved.Integer("ma", 0, Limits.Order),
            InMean = saved.Choice<InMean>("in_mean"),
            VarianceTerms = saved.Texts("variance_terms"),
        };

    public Saved Save() => new()
    {
        { "variance", Wording.Kebab(Variance) },
        { "arch", Arch },
        { "garch", Garch },
        { "distribution", Wording.Kebab(Distribution) },
        { "constant", Constant },
        { "mean_terms", MeanTerms },
        { "ar", Ar },
        { "ma", Ma },
        { "in_mean", Wording.Kebab(InMean) },
        { "variance_terms", VarianceTerms },
    };

    public string[] Names()
    {
        List<string> names = Constant ? ["const", .. MeanTerms] : [.. MeanTerms];
        void Add(string stem, int first, int last)
        {
            for (int lag = first; lag <= last; lag++)
            {
                names.Add(stem + Wording.Integer(lag));
            }
        }

        Add("ar", 1, Ar);
        Add("ma", 1, Ma);
        names.AddRange(InMean == InMean.None ? ["omega"] : ["delta", "omega"]);
        Add("alpha", 1, Arch);
        Add("gamma", 1, IsAsymmetric ? Arch : 0);
        Add("beta", IsIntegrated ? 2 : 1, Garch);
        names.AddRange(Array.ConvertAll(VarianceTerms, term => $"variance({term})"));
        names.AddRange(Array.ConvertAll(Shapes, shape => shape.Name));
        return [.. names];
    }

    public IDensity Density(ReadOnlySpan<double> parameters) => Distribution switch
    {
        Innovations.StudentT => new StudentDensity(parameters[FirstShape]),
        Innovations.SkewedT => new SkewedStudentDensity(parameters[FirstShape], parameters[FirstShape + 1]),
        Innovations.Ged => new GedDensity(parameters[FirstShape]),
        _ => default(NormalDensity),
    };

    /// <summary>The same mean and distribution with neither lagged shocks nor lagged variances.</summary>
    public Specification WithoutDynamics() =>
        new(VarianceFamily.Garch, 0, 0, Distribution) { Constant = Constant, MeanTerms = MeanTerms, Ar = Ar, Ma = Ma };

    /// <summary>Another model's values in this one's order, matched by name, with <paramref name="absent"/> for those that it lacks.</summary>
    public double[] Take(Specification other, double[] values, double absent)
    {
        string[] known = other.Names();
        return Array.ConvertAll(Names(), name => Array.IndexOf(known, name) is >= 0 and var index ? values[index] : absent);
    }

    /// <summary>The first rule of the parameter space that the values break, or null. A NaN breaks none.</summary>
    public string? Violation(double[] values)
    {
        double sum = 0;
        for (int i = Omega; i < FirstVarianceTerm && !IsLogarithmic; i++)
        {
            bool gamma = i >= FirstGamma && i < FirstBeta;
            sum += i > Omega && !double.IsNaN(values[i]) ? values[i] : 0;

            // Beside regressors, the sign of omega only says where their origin lies.
            bool anySign = i == Omega && VarianceTerms.Length > 0;
            if (!anySign && values[i] + (gamma ? values[i - Arch] : 0) < 0)
            {
                return $"{(gamma ? Names()[i - Arch] + " + " : "")}{Names()[i]} must not be negative";
            }
        }

        ShapeParameter[] shapes = Shapes;
        for (int i = 0; i < shapes.Length; i++)
        {
            if (values[FirstShape + i] < shapes[i].Least || values[FirstShape + i] > shapes[i].Most)
            {
                return $"{shapes[i].Name} must be from {Wording.Number(shapes[i].Least)} to {Wording.Number(shapes[i].Most)}";
            }
        }

        return IsIntegrated && sum > 1 ? "the alphas and betas of an integrated model must not add up to more than 1" : null;
    }
}
