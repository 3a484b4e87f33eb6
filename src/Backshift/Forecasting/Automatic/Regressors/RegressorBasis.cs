using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>How a model takes the formula's regressors: which of them it has, and which of those it bends.</summary>
/// <param name="Kept">The places of the columns that it has, rising.</param>
/// <param name="Bends">The bends of some of those.</param>
internal sealed record RegressorBasis(int[] Kept, Bend[] Bends)
{
    private const string Key = "basis";

    /// <summary>The number of the model's own columns.</summary>
    public int Width => Kept.Length + Bends.Sum(bend => bend.Width);

    /// <summary>All of so many columns, with some bent.</summary>
    public static RegressorBasis All(int regressors, params Bend[] bends) =>
        new([.. Enumerable.Range(0, regressors)], bends);

    /// <summary>The basis of a saved member or stage; null where it takes the columns as they are.</summary>
    public static RegressorBasis? LoadFrom(DocumentNode owner, int regressors)
    {
        if (!owner.Has(Key))
        {
            return null;
        }

        DocumentNode saved = owner.Child(Key);
        int[] kept = saved.Integers("kept", 0, regressors - 1);
        Bend[] bends = Array.ConvertAll(saved.Children("bends"), bend => Bend.Load(bend, regressors));
        if (!Array.TrueForAll(bends, bend => kept.Contains(bend.Column)))
        {
            throw DocumentNode.Damaged("bends");
        }

        return new RegressorBasis(kept, bends);
    }

    public void SaveTo(DocumentNode owner)
    {
        var saved = new DocumentNode
        {
            { "kept", Kept.Select(place => (double)place) },
            { "bends", Bends.Select(bend => bend.Save()) },
        };
        owner.Add(Key, saved);
    }

    /// <summary>The model's own columns: those that it keeps, and then those of each bend.</summary>
    public Regressor[] Apply(Regressor[] regressors)
    {
        Regressor[] held = [.. regressors];
        foreach (Bend bend in Bends)
        {
            held[bend.Column] = bend.Held(regressors[bend.Column]);
        }

        return [.. Kept.Select(place => held[place]), .. Bends.SelectMany(bend => bend.Columns(held[bend.Column]))];
    }

    public Design Apply(Design rows) => rows.WithRegressors(Apply(rows.Regressors));

    /// <summary>The places of a bend's columns among the model's own.</summary>
    public int[] PlacesOf(Bend bend)
    {
        int first = Kept.Length + Bends.TakeWhile(other => other != bend).Sum(other => other.Width);
        return [.. Enumerable.Range(first, bend.Width)];
    }

    /// <summary>A kind of model with this basis, for people.</summary>
    public string Qualify(string group, Regressor[] regressors)
    {
        const int MostNamed = 2;
        static string Listed(IEnumerable<string> terms)
        {
            string[] distinct = [.. terms.Distinct()];
            return distinct.Length > MostNamed ? Wording.Count(distinct.Length, "term") : Wording.List(distinct);
        }

        string omitted = Listed(regressors.Where((_, j) => !Kept.Contains(j)).Select(column => column.Term.Text));
        string bent = Listed(Bends.Select(bend => regressors[bend.Column].Name));
        return group + (omitted.Length > 0 ? $", without {omitted}" : "") + (bent.Length > 0 ? $", {bent} bent" : "");
    }
}
