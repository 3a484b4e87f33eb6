using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A model laid out on its data. One <paramref name="Design"/> holds the regressors of the mean and the variance
/// together, so that they share their rows and their future. <paramref name="Shown"/> has the variance's after a bar,
/// and <paramref name="Typical"/> has their means.
/// </summary>
internal sealed record GarchDesign(Design Design, Formula Shown, GarchLikelihood Likelihood, double[] Typical)
{
    /// <summary>
    /// The range of the data's variance, beyond which the variance of omega's estimate is past the range of a double.
    /// </summary>
    private const double LargestVariance = 1e100;

    /// <summary>Residuals with less than this share of the response's variance are only rounding.</summary>
    private const double ExactFitShare = 1e-24;

    public static GarchDesign Build(
        GarchModel options,
        GarchSpecification model,
        Table data,
        CancellationToken cancellation
    )
    {
        Formula formula = options.Formula ?? Formula.OfColumn(data.OnlySeries());
        Formula shown = formula;
        Expression[] meanTerms = RowProducts.Bind(formula.Terms.Items, data);
        Expression[] varianceTerms = [];
        if (options.VarianceTerms is not null)
        {
            TermList written = ParseVarianceTerms(options.VarianceTerms, formula.Named);
            shown = formula.WithTermsAfterBar(written);
            varianceTerms = RowProducts.Bind(written.Items, data);
            Expression[] allTerms = [.. meanTerms, .. varianceTerms.Where(term => !Has(meanTerms, term))];
            formula = formula.WithTerms(formula.Terms with { Items = allTerms });
        }

        Design design = Design.Build(formula, data, options.Family, DesignFeatures.Regressors);
        if (design.Regressors.Length > 0)
        {
            InteractionChecks.RequireOwnCoding(design, new TermList(meanTerms, formula.Terms.Constant), "mean");
            InteractionChecks.RequireOwnCoding(design, new TermList(varianceTerms, Constant: null), "variance");
            model = model with
            {
                MeanTerms = ColumnNames(design, meanTerms),
                VarianceTerms = ColumnNames(design, varianceTerms),
            };
            CheckNames(model);
        }

        double[][] varianceColumns = GarchSample.Columns(design.Regressors, model.VarianceTerms);
        double[] typical = Array.ConvertAll(varianceColumns, column => MeanBesideResponse(design, column));
        GarchSample sample = GarchSample.Of(model, design.Response, design.Regressors, typical);
        var startingValues = new StartingValues(model, sample, cancellation);
        CheckLength(model, present: sample.Response.Length - startingValues.MissingCount);
        CheckVariation(design, startingValues);
        CheckVarianceTerms(model, sample, startingValues, cancellation);

        var likelihood = new GarchLikelihood(model, sample, ChoosePresample(options, startingValues), startingValues);
        return new GarchDesign(design, shown, likelihood, typical);
    }

    private static TermList ParseVarianceTerms(string text, NamedExpressions named)
    {
        TermList terms = TermList.Parse(text, named);
        if (terms.Constant is not null)
        {
            throw new InputException("The variance always has its constant, omega; give only its regressors.");
        }

        return terms;
    }

    private static bool Has(Expression[] terms, Expression term) =>
        Array.Exists(terms, other => other.Canonical == term.Canonical);

    /// <summary>The names of the columns that some of the design's terms expand to.</summary>
    private static string[] ColumnNames(Design design, Expression[] terms) =>
        [.. design.Regressors.Where(column => Has(terms, column.Term)).Select(column => column.Name).Distinct()];

    private static double MeanBesideResponse(Design design, double[] column) =>
        Vectors.Mean([.. column.Where((_, t) => !double.IsNaN(design.Response[t]))]);

    private static PresampleChoice ChoosePresample(GarchModel options, StartingValues startingValues)
    {
        if (options.PresampleVariance is double given)
        {
            return new PresampleChoice(Rule: null, given);
        }

        Presample usual = options.InMean == InMean.None ? Presample.MeanSquare : Presample.SampleVariance;
        Presample rule = options.Presample ?? usual;
        double value = rule switch
        {
            Presample.SampleVariance => startingValues.SampleVariance,
            Presample.Backcast => startingValues.Backcast(),
            _ => double.NaN,
        };
        if (value == 0)
        {
            throw new InputException(
                $"The pre-sample rule {Wording.Kebab(rule)} gives a variance of zero here. Choose another rule."
            );
        }

        return new PresampleChoice(rule, value);
    }

    private static void CheckNames(GarchSpecification model)
    {
        IEnumerable<IGrouping<string, string>> alike = model
            .Names()
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase);
        string? repeated = alike.FirstOrDefault(names => names.Count() > 1)?.Key;
        if (repeated is not null)
        {
            throw new InputException(
                $"The regressor {Wording.Quote(repeated)} has the name of another coefficient. Write it I({repeated})."
            );
        }
    }

    private static void CheckLength(GarchSpecification model, int present)
    {
        const int Spare = 2;
        int longestLag = Math.Max(model.Arch, Math.Max(model.Garch, model.Ma));
        int needed = model.Count + model.Ar + longestLag + Spare;
        if (present < needed)
        {
            throw new InputException(
                Invariant($"{model.Name} needs at least {needed} observations, and there are {present}. ")
                    + "Sound estimates take several hundred."
            );
        }
    }

    private static void CheckVariation(Design design, StartingValues startingValues)
    {
        double largest = Vectors.Largest(design.Response);
        if (largest > 0 && (largest * largest) is > LargestVariance or < 1 / LargestVariance)
        {
            throw new InputException(
                $"The values of {Wording.Quote(design.ResponseName)} reach {Wording.Number(largest)} in size, "
                    + "past the limits of 1e-50 to 1e+50. Give them in other units."
            );
        }

        bool varies = startingValues.SampleVariance > 0;
        if (!(varies && startingValues.Variance > ExactFitShare * startingValues.SampleVariance))
        {
            string fault = varies ? "is fitted exactly by the mean" : "is constant";
            throw new InputException($"{Wording.Quote(design.ResponseName)} {fault}, so it has no variance to model.");
        }
    }

    /// <summary>Refuses regressors of the variance that are collinear with each other or with omega.</summary>
    private static void CheckVarianceTerms(
        GarchSpecification model,
        GarchSample sample,
        StartingValues startingValues,
        CancellationToken cancellation
    )
    {
        if (model.VarianceTerms.Length == 0)
        {
            return;
        }

        double[][] columns = Array.ConvertAll(sample.VarianceColumns, column =>
            startingValues.Complete(sample, column)
        );
        double[] ones = Vectors.Filled(columns[0].Length, 1);
        LeastSquares fit = LeastSquares.Fit([ones, .. columns], ones, cancellation);
        fit.RequireFullRank(["omega", .. model.VarianceTerms], " in the variance");
    }
}
