using Backshift.Inference;

namespace Backshift.Volatility;

public sealed partial record GarchModel
{
    /// <summary>
    /// The fixed values, with NaN for the free ones. They are refused where they lie outside the parameter space.
    /// </summary>
    internal double[] Held(GarchSpecification model, string[] names)
    {
        bool fixesBeta1 = Fixed is not null && Fixed.Keys.Any(name => CoefficientTable.IndexOf(["beta1"], name) == 0);
        if (model.IsIntegrated && fixesBeta1)
        {
            throw new InputException(
                "In an integrated model beta1 is one less the other alphas and betas. Fix alpha1 in its place."
            );
        }

        double[] held = FixedValues(names);
        string? violation = Fixed is null ? null : model.Violation(held);
        if (violation is not null)
        {
            throw new InputException($"The fixed values are out of range: {violation}.");
        }

        return held;
    }

    /// <summary>
    /// The model's terms but for its regressors, with every combination of options that makes no sense refused.
    /// </summary>
    private GarchSpecification Specify()
    {
        CheckRanges();
        CheckOrders();
        CheckPresample();
        if (Method != GarchMethod.Ml)
        {
            CheckLeastSquaresMethod();
        }

        return new GarchSpecification(Variance, Arch, Garch, Distribution)
        {
            Constant = Formula?.Terms.Constant != false,
            Ar = Ar,
            Ma = Ma,
            InMean = InMean,
        };
    }

    private void CheckRanges()
    {
        Limits.Check("The ARCH order", Arch, 0, Limits.Order);
        Limits.Check("The GARCH order", Garch, 0, Limits.Order);
        Limits.Check("The AR order", Ar, 0, Limits.Order);
        Limits.Check("The MA order", Ma, 0, Limits.Order);
        Limits.Check("The number of paths", Paths ?? 1, 1, PathSimulator.MostPaths);
        bool allDefined =
            Enum.IsDefined(Variance)
            && Enum.IsDefined(Distribution)
            && Enum.IsDefined(InMean)
            && Enum.IsDefined(Method)
            && (Presample is null || Enum.IsDefined(Presample.Value));
        if (!allDefined)
        {
            throw new InputException(
                "The variance, distribution, in-mean term, method or pre-sample rule is none of those defined."
            );
        }
    }

    private void CheckOrders()
    {
        bool needsShocks =
            Garch > 0 || Variance != VarianceFamily.Garch || InMean != InMean.None || Criterion is not null;
        if (Arch == 0 && needsShocks)
        {
            throw new InputException(
                "The ARCH order must be at least 1: with no lagged shock the variance never moves, "
                    + "so its other terms are not identified."
            );
        }

        if (Variance == VarianceFamily.Igarch && Garch == 0)
        {
            throw new InputException("An integrated model needs a GARCH order of at least 1.");
        }
    }

    private void CheckPresample()
    {
        if (Presample is not null && PresampleVariance is not null)
        {
            throw new InputException("Give a pre-sample rule or a pre-sample variance, not both.");
        }

        if (PresampleVariance is double variance && !(variance > 0 && double.IsFinite(variance)))
        {
            throw new InputException("The pre-sample variance must be a positive number.");
        }

        if (Presample == Volatility.Presample.MeanSquare && InMean != InMean.None)
        {
            throw new InputException(
                "The pre-sample rule mean-square does not suit an in-mean model, "
                    + "whose residuals depend on the pre-sample variance. Choose another rule."
            );
        }

        bool hasOneLevel = Variance != VarianceFamily.Igarch && VarianceTerms is null;
        if (Presample == Volatility.Presample.Unconditional && !hasOneLevel)
        {
            throw new InputException(
                "The pre-sample rule unconditional does not suit an integrated model or regressors in the variance. "
                    + "Choose another rule."
            );
        }
    }

    private void CheckLeastSquaresMethod()
    {
        string method = Wording.Kebab(Method);
        bool isPlainArch =
            this is
            {
                Arch: > 0,
                Garch: 0,
                Variance: VarianceFamily.Garch,
                Distribution: Innovations.Normal,
                InMean: InMean.None,
                VarianceTerms: null
            };
        if (!isPlainArch)
        {
            throw new InputException(
                $"The method {method} is for plain ARCH with normal shocks: "
                    + "give a GARCH order of 0, and no other terms in the variance."
            );
        }

        if (Ar + Ma > 0)
        {
            throw new InputException(
                $"The method {method} takes no ARMA mean. "
                    + "Write lags of the response in the formula, as in y ~ lag(y,1:2)."
            );
        }

        if (Fixed?.Count > 0 || Criterion is not null)
        {
            throw new InputException($"The method {method} neither fixes coefficients nor chooses orders; ml does.");
        }
    }
}
