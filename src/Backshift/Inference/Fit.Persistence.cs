using Backshift.Persistence;

namespace Backshift.Inference;

// Saving and loading what all families have in common.
public abstract partial class Fit
{
    /// <summary>Stands in a saved file for a number of HAC lags that was left to the default rule.</summary>
    private const int DefaultLags = -1;

    /// <summary>Restores what <see cref="Save"/> wrote. Such a fit has its estimates but no data.</summary>
    private protected Fit(DocumentNode saved)
    {
        isLoaded = true;
        Summary = FitSummary.Load(saved.Child("summary"));
        DocumentNode inference = saved.Child("inference");
        DocumentNode[] coefficients = inference.Children("coefficients");
        Covariance = LoadCovariance(inference);
        covarianceResult = LoadCovarianceResult(inference, coefficients.Length);
        Estimation = LoadEstimation(inference, coefficients, Covariance.Kind);
        Coefficients = new CoefficientTable(Estimation, covarianceResult);
        LoadResults(saved);
    }

    internal sealed override DocumentNode Save()
    {
        FitSummary summary = Summary with { Warnings = Warnings };
        var saved = new DocumentNode
        {
            { "summary", summary.Save() },
            { "inference", SaveInference() },
            { "state", SaveState() },
        };
        SaveResults(saved);
        return saved;
    }

    /// <summary>The family's part of a saved file, which its loading constructor finds under "state".</summary>
    private protected abstract DocumentNode SaveState();

    private static Covariance LoadCovariance(DocumentNode inference)
    {
        CovarianceKind kind = inference.Choice<CovarianceKind>("kind");
        int lags = inference.Integer("lags", DefaultLags, int.MaxValue);
        return new Covariance(kind)
        {
            Lags = lags == DefaultLags ? null : lags,
            AndrewsBandwidth = inference.Flag("andrews"),
            Kernel = inference.Choice<HacKernel>("kernel"),
            Prewhiten = inference.Flag("prewhiten"),
            ClusterColumn = inference.Has("cluster") ? inference.Text("cluster") : null,
        };
    }

    private static Estimation LoadEstimation(DocumentNode inference, DocumentNode[] coefficients, CovarianceKind kind)
    {
        string[] names = Array.ConvertAll(coefficients, coefficient => coefficient.Text("name"));
        double[] estimates = Array.ConvertAll(coefficients, coefficient => coefficient.Number("estimate"));
        double degrees = inference.Number("df", missing: true);
        return new Estimation(names, estimates)
        {
            Offered = [kind],
            Bread = null,
            DegreesOfFreedom = degrees > 0 ? degrees : null,
            OwnDegreesOfFreedom = LoadOwnDegreesOfFreedom(coefficients),
            Fixed = Array.ConvertAll(coefficients, coefficient => coefficient.Flag("fixed")),
            Caveats = Array.ConvertAll(coefficients, LoadCaveat),
            VarianceInflation = Array.ConvertAll(coefficients, LoadInflation),
        };
    }

    private static double LoadInflation(DocumentNode coefficient) =>
        coefficient.Has("vif") ? coefficient.Number("vif") : double.NaN;

    private static string? LoadCaveat(DocumentNode coefficient)
    {
        string caveat = coefficient.Text("caveat");
        return caveat == "" ? null : caveat;
    }

    private static Dictionary<int, double> LoadOwnDegreesOfFreedom(DocumentNode[] coefficients)
    {
        Dictionary<int, double> degrees = [];
        for (int place = 0; place < coefficients.Length; place++)
        {
            if (coefficients[place].Has("df"))
            {
                degrees.Add(place, LoadDegreesOfFreedom(coefficients[place], "df"));
            }
        }

        return degrees;
    }

    private static double LoadDegreesOfFreedom(DocumentNode saved, string key)
    {
        double degrees = saved.Number(key);
        if (degrees is not (>= 1 and <= int.MaxValue))
        {
            throw DocumentNode.Damaged(key);
        }

        return degrees;
    }

    private CovarianceResult LoadCovarianceResult(DocumentNode inference, int count)
    {
        double[,] matrix = inference.Matrix("covariance", count, count, missing: true);
        var result = new CovarianceResult(matrix, inference.Text("choices"));
        if (inference.Has("covariance_df"))
        {
            return result with { DegreesOfFreedom = LoadDegreesOfFreedom(inference, "covariance_df") };
        }

        if (Covariance.Kind is not (CovarianceKind.Cluster or CovarianceKind.DriscollKraay))
        {
            return result;
        }

        // Format version 1 kept only n - k, and not the number of clusters or periods.
        string text =
            $"This model was saved without the degrees of freedom of its {Wording.Kebab(Covariance.Kind)} standard "
            + "errors, so its p-values are too small and its coefficients' intervals too narrow. "
            + "Fit it again for those.";
        var outdated = new Warning(WarningCode.InvalidTest, text);

        // A model that was loaded and saved again has the warning already.
        return Summary.Warnings.Contains(outdated) ? result : result with { Warnings = [outdated] };
    }

    private DocumentNode SaveInference()
    {
        var inference = new DocumentNode
        {
            { "coefficients", Coefficients.Select(SaveCoefficient) },
            { "covariance", Coefficients.Matrix },
            { "df", Estimation.DegreesOfFreedom ?? double.NaN },
            { "kind", Wording.Kebab(Covariance.Kind) },
            { "lags", Covariance.Lags ?? DefaultLags },
            { "andrews", Covariance.AndrewsBandwidth },
            { "kernel", Wording.Kebab(Covariance.Kernel) },
            { "prewhiten", Covariance.Prewhiten },
            { "choices", covarianceResult.Choices },
        };
        if (covarianceResult.DegreesOfFreedom is { } degrees)
        {
            inference.Add("covariance_df", degrees);
        }

        if (Covariance.ClusterColumn is { } column)
        {
            inference.Add("cluster", column);
        }

        return inference;
    }

    private DocumentNode SaveCoefficient(Coefficient coefficient, int place)
    {
        var saved = new DocumentNode
        {
            { "name", coefficient.Name },
            { "estimate", coefficient.Estimate },
            { "fixed", coefficient.IsFixed },
            { "caveat", Estimation.Caveats?[place] ?? CovarianceCaveat(place) ?? "" },
        };
        if (Estimation.OwnDegreesOfFreedom.TryGetValue(place, out double degrees))
        {
            saved.Add("df", degrees);
        }

        if (coefficient.VarianceInflation is { } inflation)
        {
            saved.Add("vif", inflation);
        }

        return saved;
    }
}
