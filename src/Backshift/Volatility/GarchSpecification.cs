using Backshift.Persistence;

namespace Backshift.Volatility;

/// <summary>
/// The terms of a model, and where each stands among the parameters: const, regressors, ar, ma and delta; omega,
/// alphas, gammas, betas and the variance's regressors; then the shape of the distribution.
/// </summary>
internal sealed record GarchSpecification(VarianceFamily Variance, int Arch, int Garch, Innovations Distribution)
{
    public bool Constant { get; init; } = true;

    public string[] MeanTerms { get; init; } = [];

    public int Ar { get; init; }

    public int Ma { get; init; }

    public InMean InMean { get; init; }

    public string[] VarianceTerms { get; init; } = [];

    public bool HasArma => Ar + Ma > 0;

    public bool IsAsymmetric => Family.IsAsymmetric;

    public bool IsLogarithmic => Family.IsLogarithmic;

    /// <summary>Whether beta1 follows from the other coefficients, and so is no parameter.</summary>
    public bool IsIntegrated => Variance == VarianceFamily.Igarch;

    /// <summary>
    /// Whether the likelihood has two derivatives in the mean's parameters, which an absolute value of the shock takes
    /// away.
    /// </summary>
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

    public Range ArRange => FirstAr..FirstMa;

    public Range MaRange => FirstMa..Delta;

    public Range AlphaRange => FirstAlpha..FirstGamma;

    public Range GammaRange => FirstGamma..FirstBeta;

    /// <summary>The betas that are parameters, which beta1 of an integrated model is not.</summary>
    public Range BetaRange => FirstBeta..FirstVarianceTerm;

    public Range VarianceTermRange => FirstVarianceTerm..FirstShape;

    public ShapeParameter[] Shapes =>
        Distribution switch
        {
            Innovations.StudentT => [StudentDensity.Degrees],
            Innovations.SkewedT => [StudentDensity.Degrees, SkewedStudentDensity.Skew],
            Innovations.Ged => [GedDensity.Shape],
            _ => [],
        };

    /// <summary>
    /// The model in the field's notation, where GARCH(p,q) has p lagged variances and q lagged shocks.
    /// </summary>
    public string Name
    {
        get
        {
            string mean = HasArma ? Invariant($"ARMA({Ar},{Ma})-") : "";
            string inMean = InMean == InMean.None ? "" : "-in-mean";
            string shocks = Distribution switch
            {
                Innovations.StudentT => ", Student t",
                Innovations.SkewedT => ", skewed t",
                Innovations.Ged => ", GED",
                _ => "",
            };
            return mean + VarianceName() + inMean + shocks;
        }
    }

    private IVariance Family { get; } =
        Variance switch
        {
            VarianceFamily.Gjr => default(GjrVariance),
            VarianceFamily.Egarch => default(EgarchVariance),
            _ => default(GarchVariance),
        };

    public static GarchSpecification Load(DocumentNode saved) =>
        new(
            saved.Choice<VarianceFamily>("variance"),
            saved.Integer("arch", 0, Limits.Order),
            saved.Integer("garch", 0, Limits.Order),
            saved.Choice<Innovations>("distribution")
        )
        {
            Constant = saved.Flag("constant"),
            MeanTerms = saved.Texts("mean_terms"),
            Ar = saved.Integer("ar", 0, Limits.Order),
            Ma = saved.Integer("ma", 0, Limits.Order),
            InMean = saved.Choice<InMean>("in_mean"),
            VarianceTerms = saved.Texts("variance_terms"),
        };

    public DocumentNode Save() =>
        new()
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

    public bool IsGamma(int place) => place >= FirstGamma && place < FirstBeta;

    public bool IsBeta(int place) => place >= FirstBeta && place < FirstVarianceTerm;

    /// <summary>The place of the alpha with the same lag as the gamma at <paramref name="place"/>.</summary>
    public int AlphaOfGamma(int place) => place - Arch;

    /// <summary>The names of the parameters, in order.</summary>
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

    public IDensity Density(ReadOnlySpan<double> parameters) =>
        Distribution switch
        {
            Innovations.StudentT => new StudentDensity(parameters[FirstShape]),
            Innovations.SkewedT => new SkewedStudentDensity(parameters[FirstShape], parameters[FirstShape + 1]),
            Innovations.Ged => new GedDensity(parameters[FirstShape]),
            _ => default(NormalDensity),
        };

    /// <summary>The same mean and distribution with neither lagged shocks nor lagged variances.</summary>
    public GarchSpecification WithoutDynamics() =>
        new(VarianceFamily.Garch, Arch: 0, Garch: 0, Distribution)
        {
            Constant = Constant,
            MeanTerms = MeanTerms,
            Ar = Ar,
            Ma = Ma,
        };

    /// <summary>
    /// Another model's values in this one's order, matched by name, with <paramref name="absent"/> for those that it
    /// lacks.
    /// </summary>
    public double[] Take(GarchSpecification other, double[] values, double absent)
    {
        string[] known = other.Names();
        int[] places = Array.ConvertAll(Names(), name => Array.IndexOf(known, name));
        return Array.ConvertAll(places, place => place >= 0 ? values[place] : absent);
    }

    /// <summary>The first rule of the parameter space that the values break, or null. A NaN breaks none.</summary>
    public string? Violation(double[] values) =>
        SignViolation(values) ?? ShapeViolation(values) ?? IntegrationViolation(values);

    private string VarianceName()
    {
        if (Arch == 0)
        {
            return "constant variance";
        }

        string family = Variance == VarianceFamily.Gjr ? "GJR-GARCH" : Variance.ToString().ToUpperInvariant();
        if (Garch == 0)
        {
            return Invariant($"{family.Replace("GARCH", "ARCH", StringComparison.Ordinal)}({Arch})");
        }

        return Invariant($"{family}({Garch},{Arch})");
    }

    private string? SignViolation(double[] values)
    {
        if (IsLogarithmic)
        {
            return null;
        }

        // Beside regressors, the sign of omega only says where their origin lies.
        int first = VarianceTerms.Length > 0 ? FirstAlpha : Omega;
        for (int i = first; i < FirstVarianceTerm; i++)
        {
            if (IsGamma(i))
            {
                int alpha = AlphaOfGamma(i);
                if (values[i] + values[alpha] < 0)
                {
                    return $"{Names()[alpha]} + {Names()[i]} must not be negative";
                }
            }
            else if (values[i] < 0)
            {
                return $"{Names()[i]} must not be negative";
            }
        }

        return null;
    }

    private string? ShapeViolation(double[] values)
    {
        int place = FirstShape;
        foreach (ShapeParameter shape in Shapes)
        {
            if (values[place] < shape.Least || values[place] > shape.Most)
            {
                return $"{shape.Name} must be from {Wording.Number(shape.Least)} to {Wording.Number(shape.Most)}";
            }

            place++;
        }

        return null;
    }

    private string? IntegrationViolation(double[] values)
    {
        if (!IsIntegrated)
        {
            return null;
        }

        double sum = 0;
        for (int i = FirstAlpha; i < FirstVarianceTerm; i++)
        {
            sum += double.IsNaN(values[i]) ? 0 : values[i];
        }

        return sum > 1 ? "the alphas and betas of an integrated model must not add up to more than 1" : null;
    }
}
