using Backshift.Data;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>What all the series of an archive share.</summary>
internal sealed record ArchiveSettings
{
    private const string ModelKey = "specification";
    private const string PeriodKey = "period";

    /// <summary>The columns that the ids came from; none where that is not known.</summary>
    public string[] IdColumns { get; init; } = [];

    public bool HasSubtotals { get; init; }

    /// <summary>The model that the series were fitted with.</summary>
    public Model? Model { get; init; }

    /// <summary>The length of the season, if every series was given the same.</summary>
    public int? Period { get; init; }

    public static string[] IdColumnsOf(NamedTable series) =>
        series is { IdParts.Count: 0, IdColumn: { } only } ? [only] : [.. series.IdParts.Select(part => part.Key)];

    public static ArchiveSettings Load(DocumentNode saved) =>
        new()
        {
            IdColumns = saved.Texts("id_columns"),
            HasSubtotals = saved.Flag("subtotals"),
            Model = saved.Has(ModelKey) ? ModelArchive.DecodeSpecification(saved.Value(ModelKey)) : null,
            Period = saved.Has(PeriodKey) ? saved.Integer(PeriodKey, 1, Limits.Lag) : null,
        };

    public DocumentNode Save()
    {
        var saved = new DocumentNode { { "id_columns", IdColumns }, { "subtotals", HasSubtotals } };
        if (Period is { } period)
        {
            saved.Add(PeriodKey, period);
        }

        if (Model is not null)
        {
            saved.Add(ModelKey, ModelArchive.EncodeSpecification(Model));
        }

        return saved;
    }

    /// <summary>Refuses ids of other columns. One column whose name is not known may be any one.</summary>
    public void RequireIdColumns(string[] given)
    {
        bool mayBeSame = given.Length + IdColumns.Length == 1;
        if (mayBeSame || given.SequenceEqual(IdColumns, StringComparer.OrdinalIgnoreCase))
        {
            return;
        }

        static string Named(string[] columns) =>
            columns.Length == 0 ? "one name each" : Wording.Quote(string.Join(',', columns));
        throw new InputException(
            $"The models were saved by {Named(IdColumns)}, and these series are identified by {Named(given)}. "
                + "Give the same id columns, in the same order."
        );
    }
}
