using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// The multipliers of any fit with regressors. With A(L) u = the sum of N(L) / D(L) x over the terms in x, for the
/// response's level u, they are the coefficients of m(L) = the sum of N / (D A); the long run is m(1), and the mean lag
/// m'(1) / m(1). Only the regressors' names and lags are read, never their values.
/// </summary>
internal sealed class Multipliers
{
    private readonly Fit fit;
    private readonly IReadOnlyList<Regressor> regressors;
    private readonly LaggedInput[] inputs;

    /// <summary>The series u whose lags are fed back; null where none are.</summary>
    private readonly ResponseLevel? level;

    /// <summary>1 / A(L).</summary>
    private readonly LagRatio feedback;

    /// <summary>The derivatives of -A(L).</summary>
    private readonly List<LagDerivative> feedbackDerivatives;

    private Multipliers(Fit fit, IReadOnlyList<Regressor> regressors)
    {
        this.fit = fit;
        this.regressors = regressors;
        inputs = LaggedInput.Of(regressors);
        Regressor[] fedBack = [.. regressors.Where(column => column.Feedback is not null)];
        level = fedBack.FirstOrDefault()?.Feedback!.Level;
        ResponseFeedback filter = Feedback(fit, fedBack);
        feedback = new LagRatio(filter.LevelNumerator, filter.Denominator);
        IEnumerable<InputLags> ownLags = fedBack.Select(column => new InputLags(column, column.Feedback!.Weights));
        feedbackDerivatives = DirectEffect(ownLags, firstLag: 0).Derivatives;
    }

    /// <summary>
    /// One multiplier for each input that acts with a lag, which beside a lagged response is every one. The columns
    /// of a spline have none, since they mean nothing singly.
    /// </summary>
    public static Multiplier[] Of(Fit fit, IReadOnlyList<Regressor> regressors)
    {
        var multipliers = new Multipliers(fit, regressors);
        IEnumerable<LaggedInput> inputs = multipliers.inputs.Where(input => !Holds(input, SplineColumn.IsIn));
        return [.. inputs.Where(multipliers.ActsWithLag).Select(multipliers.Build)];
    }

    /// <summary>The feedback of the lagged responses among a fit's regressors, at its estimates.</summary>
    public static ResponseFeedback Feedback(Fit fit, IEnumerable<Regressor> regressors)
    {
        Regressor[] fedBack = [.. regressors.Where(column => column.Feedback is not null)];
        double[] coefficients = Array.ConvertAll(fedBack, column => fit.Coefficients[Place(fit, column.Name)].Estimate);
        return ResponseFeedback.Of(fedBack, coefficients, j => Denominator(fit, DenominatorPlaces(fit, fedBack[j])));
    }

    public static Section? Section(IReadOnlyList<Multiplier> multipliers)
    {
        Description[] items = [.. multipliers.Select(multiplier => multiplier.Describe())];
        return items.Length == 0 ? null : new GroupSection("multipliers", "Multipliers", items);
    }

    private static bool Holds(LaggedInput input, Predicate<Regressor> isOfKind) =>
        Array.Exists(input.Lags, lags => lags.Column is { } column && isOfKind(column));

    private static int Place(Fit fit, string name) => CoefficientTable.Find(fit.Estimation.Names, name);

    /// <summary>
    /// The positions of the coefficients of a rational term's denominator; none for any other column.
    /// </summary>
    private static int[] DenominatorPlaces(Fit fit, Regressor? column)
    {
        if (column is null)
        {
            return [];
        }

        int PlaceOfLag(int lag) => Place(fit, Invariant($"{column.Term.Text}[den{lag}]"));
        return [.. Enumerable.Range(1, column.DenominatorOrder).Select(PlaceOfLag)];
    }

    private static double[] Denominator(Fit fit, int[] places) =>
        Polynomials.Factor(Array.ConvertAll(places, place => fit.Coefficients[place].Estimate), -1);

    private bool ActsWithLag(LaggedInput input)
    {
        static bool IsLagged(InputLags lags) =>
            lags.Weights is not { First: 0, Last: 0 } || lags.Column?.DenominatorOrder > 0;
        return level is not null || Array.Exists(input.Lags, IsLagged);
    }

    private Multiplier Build(LaggedInput input)
    {
        int firstLag = Math.Min(0, input.Lags.Min(lags => lags.Weights.First));
        LagDistribution distribution = DirectEffect(input.Lags, firstLag).Through(feedback, feedbackDerivatives);
        var estimates = new MultiplierEstimates(fit, distribution, firstLag);
        bool isOfLevel = level is not null && level.Expression != fit.Formula.Response.Bare;
        return new Multiplier
        {
            Name = input.Name,
            Response = isOfLevel ? level!.Expression.Text : fit.Formula.Response.Text,
            IsOfLevel = isOfLevel,
            FirstLag = firstLag,
            ByLag = estimates.ByLag(),
            Cumulated = estimates.Cumulated(),
            LongRun = estimates.LongRun(),
            MeanLag = estimates.MeanLag(),
            Warnings = [.. HeldFixedWarnings(input), .. estimates.Warnings(input.Name)],
        };
    }

    /// <summary>
    /// The sum of N(L) / D(L), with one ratio for each denominator among some columns, counted from a lag.
    /// </summary>
    private LagDistribution DirectEffect(IEnumerable<InputLags> columns, int firstLag)
    {
        List<LagRatio> parts = [];
        List<LagDerivative> derivatives = [];
        foreach (IGrouping<string, InputLags> term in columns.GroupBy(lags => lags.Column?.RationalTerm ?? ""))
        {
            int[] denominatorPlaces = DenominatorPlaces(fit, term.First().Column);
            double[] denominator = Denominator(fit, denominatorPlaces);
            var numerator = new double[term.Max(lags => lags.Weights.Last) + 1 - firstLag];
            foreach ((Regressor? column, LagWeights weights) in term)
            {
                // Lags with no column come from the formula's left side, and have no coefficient to estimate.
                int shift = weights.First - firstLag;
                double coefficient = 1;
                if (column is not null)
                {
                    int place = Place(fit, column.Name);
                    coefficient = fit.Coefficients[place].Estimate;
                    derivatives.Add(new LagDerivative(place, new LagRatio(weights.Values, denominator, shift)));
                }

                Vectors.AddScaled(numerator.AsSpan(shift), weights.Values, coefficient);
            }

            // The derivative of N / D by the denominator's coefficient of lag j is L^j N / D^2.
            parts.Add(new LagRatio(numerator, denominator));
            double[] squared = Polynomials.Multiply(denominator, denominator);
            for (int lag = 1; lag <= denominatorPlaces.Length; lag++)
            {
                derivatives.Add(new LagDerivative(denominatorPlaces[lag - 1], new LagRatio(numerator, squared, lag)));
            }
        }

        return new LagDistribution(parts, derivatives);
    }

    /// <summary>The warnings of terms that would move with the input, but that its multipliers hold fixed.</summary>
    private IEnumerable<Warning> HeldFixedWarnings(LaggedInput input)
    {
        Regressor? nonlinear = regressors.FirstOrDefault(column => column is { HoldsResponse: true, Feedback: null });
        if (nonlinear is not null)
        {
            string text =
                $"The multipliers hold {Wording.Quote(nonlinear.Name)} fixed, though it depends on the response: "
                + "only terms that are linear in lags of the left side are fed back.";
            yield return new Warning(WarningCode.Approximation, text);
        }

        LaggedInput? sibling = Sibling(input);
        if (sibling is not null)
        {
            string text =
                $"The multipliers of {Wording.Quote(input.Name)} hold {Wording.Quote(sibling.Name)} fixed, "
                + "though it moves with the same column.";
            yield return new Warning(WarningCode.Approximation, text);
        }
    }

    /// <summary>
    /// Another input that is a different function of this one's only column, as I(x^2) is beside x, or of any column
    /// of an interaction.
    /// </summary>
    private LaggedInput? Sibling(LaggedInput input)
    {
        string[] columns = [.. input.Form.Reads.Select(read => read.Column).Distinct()];
        if (columns.Length != 1 && !Holds(input, column => column.ProductOf.Length > 0))
        {
            return null;
        }

        bool IsOtherFunction(LagPart part) => columns.Any(part.Base.Holds) && input.Form.WeightsOf(part.Base).IsZero;
        return Array.Find(inputs, other => Array.Exists(other.Form.Parts, IsOtherFunction));
    }
}
