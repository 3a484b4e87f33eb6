using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Volatility;

public sealed partial record GarchModel
{
    /// <summary>
    /// Recursions to choose among, in place of <see cref="Variance"/>. They are compared by <see cref="Criterion"/>,
    /// which chooses the orders too; without one, by BIC at the given orders.
    /// </summary>
    public IReadOnlyList<VarianceFamily>? VarianceChoices
    {
        get;
        init => field = value is null ? null : new ValueList<VarianceFamily>(value);
    }

    /// <summary>
    /// Distributions to choose among, in place of <see cref="Distribution"/>. Each is tried with each of
    /// <see cref="VarianceChoices"/>, and they are compared in the same way.
    /// </summary>
    public IReadOnlyList<Innovations>? DistributionChoices
    {
        get;
        init => field = value is null ? null : new ValueList<Innovations>(value);
    }

    private bool HasChoices => VarianceChoices is not null || DistributionChoices is not null;

    private GarchFit ChooseVariant(Table data, CancellationToken cancellation)
    {
        CheckChoices();
        GarchEstimator[] variants =
        [
            .. from variance in (VarianceChoices ?? [Variance]).Distinct()
            from distribution in (DistributionChoices ?? [Distribution]).Distinct()
            select Variant(variance, distribution).EstimatorFor(data, cancellation),
        ];
        Array.ForEach(variants, variant => variant.CheckFixedValues());
        return GarchVariantSearch.Fit(variants, Criterion ?? InformationCriterion.Bic);
    }

    private GarchModel Variant(VarianceFamily variance, Innovations distribution) =>
        this with
        {
            Variance = variance,
            Distribution = distribution,
            VarianceChoices = null,
            DistributionChoices = null,
        };

    private void CheckChoices()
    {
        if (VarianceChoices is [] || DistributionChoices is [])
        {
            throw new InputException("A list of variances or distributions to choose among must not be empty.");
        }

        if (VarianceChoices is not null && Variance != default)
        {
            throw new InputException("Give a variance or a list of variances to choose among, not both.");
        }

        if (DistributionChoices is not null && Distribution != default)
        {
            throw new InputException("Give a distribution or a list of distributions to choose among, not both.");
        }

        if (Method != GarchMethod.Ml)
        {
            throw new InputException(
                $"The method {Wording.Kebab(Method)} does not choose among variances or distributions; ml does."
            );
        }

        // EGARCH's coefficients have the names of the others', and are those of the variance's log.
        bool mixesScales =
            VarianceChoices is { } families
            && families.Contains(VarianceFamily.Egarch)
            && families.Any(family => family != VarianceFamily.Egarch);
        if (mixesScales && Fixed is not null && Fixed.Keys.Any(IsOfVariance))
        {
            throw new InputException(
                "A coefficient of the variance means another thing in egarch than in the other recursions, "
                    + "so it cannot be fixed while they are compared."
            );
        }
    }

    private static bool IsOfVariance(string name)
    {
        string[] stems = ["omega", "alpha", "beta", "gamma"];
        string stem = name.Trim().TrimEnd("0123456789".ToCharArray());
        return stems.Contains(stem, StringComparer.OrdinalIgnoreCase)
            || stem.StartsWith("variance(", StringComparison.OrdinalIgnoreCase);
    }
}
