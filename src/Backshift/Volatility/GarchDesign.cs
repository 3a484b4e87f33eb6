using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A model laid out on its data. One <paramref name="Design"/> holds the regressors of the mean and the variance together, so that they share
/// their rows and their future. <paramref name="Shown"/> has the variance's after a bar, and <paramref name="Typical"/> has their means.
/// </summary>
internal sealed record GarchDesign(Design Design, Formula Shown, GarchLikelihood Likelihood, double[] Typical)
{
    /// <summary>The range of the data's variance, beyond which the variance of omega's estimate is past the range of a double.</summary>
    private const double LargestVariance = 1e100;

    public static GarchDesign Build(GarchModel options, Specification model, Table data, CancellationToken cancellation)
    {
        Formula formula = options.Formula ?? Formula.OfColumn(data.OnlySeries()), shown = formula;
        Expression[] meanTerms = RowProducts.Bind(formula.Terms.Items, data), varianceTerms = [];
        if (options.VarianceTerms is { } text)
        {
            varianceTerms = TermList.Parse(text) is { Constant: null, Items: var items } ? items : throw new InputException("The variance always has its constant, omega; give only its regressors.");
            shown = Formula.Parse($"{formula.Response.Text} ~ {formula.Terms} | {new TermList(varianceTerms, null)}");
            varianceTerms = RowProducts.Bind(varianceTerms, data);
            formula = formula.WithTerms(formula.Terms with { Items = [.. meanTerms, .. varianceTerms.Where(term => !Has(meanTerms, term))] });
        }

        Design design = Design.Build(formula, data, options.Family, DesignFeatures.Regressors);
        if (design.Regressors.Length > 0)
        {
            string[] Names(Expression[] terms) => [.. design.Regressors.Where(column => Has(terms, column.Term)).Select(column => column.Name).Distinct()];
            model = model with { MeanTerms = Names(meanTerms), VarianceTerms = Names(varianceTerms) };
            CheckNames(model);
        }

        double[] typical = Array.ConvertAll(GarchSample.Columns(design.Regressors, model.VarianceTerms), column => Vectors.Mean([.. column.Where((_, t) => !double.IsNaN(design.Response[t]))]));
        GarchSample sample = GarchSample.Of(model, design.Response, design.Regressors, typical);
        var preliminary = new Preliminary(model, sample, cancellation);
        CheckData(model, design, sample, preliminary, cancellation);
        Presample? rule = options.PresampleVariance is not null ? null : options.Presample ?? (model.InMean == InMean.None ? Presample.MeanSquare : Presample.SampleVariance);
        double value = options.PresampleVariance ?? rule switch { Presample.SampleVariance => preliminary.SampleVariance, Presample.Backcast => preliminary.Backcast(), _ => double.NaN };
        return value == 0
            ? throw new InputException($"The pre-sample rule {Wording.Kebab(rule!.Value)} gives a variance of zero here. Choose another rule.")
            : new GarchDesign(design, shown, new GarchLikelihood(model, sample, new PresampleChoice(rule, value), preliminary), typical);
    }

    private static bool Has(Expression[] terms, Expression term) => Array.Exists(terms, other => other.Canonical == term.Canonical);

    private static void CheckNames(Specification model)
    {
        if (model.Names().GroupBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { Key: var repeated })
        {
            throw new InputException($"The regressor {Wording.Quote(repeated)} has the name of another coefficient. Write it I({repeated}).");
        }
    }

    private static void CheckData(Specification model, Design design, GarchSample sample, Preliminary preliminary, CancellationToken cancellation)
    {
        int needed = model.Count + Math.Max(model.Arch, Math.Max(model.Garch, model.Ma)) + 2 + model.Ar, present = sample.Response.Length - preliminary.Holes;
        if (present < needed)
        {
            throw new InputException(Invariant($"{model.Name} needs at least {needed} observations, and there are {present}. Sound estimates take several hundred."));
        }

        if (Vectors.Largest(sample.Response) is var largest && largest > 0 && (largest * largest is > LargestVariance or < 1 / LargestVariance))
        {
            throw new InputException($"The values of {Wording.Quote(design.ResponseName)} reach {Wording.Number(largest)} in size, past the limits of 1e-50 to 1e+50. Give them in other units.");
        }

        if (!(preliminary.SampleVariance > 0 && preliminary.Variance > 1e-24 * preliminary.SampleVariance))
        {
            throw new InputException($"{Wording.Quote(design.ResponseName)} {(preliminary.SampleVariance > 0 ? "is fitted exactly by the mean" : "is constant")}, so it has no variance to model.");
        }

        if (model.VarianceTerms.Length > 0)
        {
            double[] ones = Vectors.Filled(present, 1);
            LeastSquares.Fit([ones, .. sample.VarianceColumns.Select(column => preliminary.Complete(sample, column))], ones, cancellation).RequireFullRank(["omega", .. model.VarianceTerms], " in the variance");
        }
    }
}
