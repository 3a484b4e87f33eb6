namespace Backshift.Data;

/// <summary>One day of a public holiday, or of any other event that may move a series.</summary>
/// <param name="Date">The day.</param>
/// <param name="Name">The event's name. Days with the same name are taken for the same event.</param>
[JsonConverter(typeof(BackshiftJsonConverter<Holiday>))]
public sealed record Holiday(DateOnly Date, string Name)
{
    /// <summary>What it is called.</summary>
    public string Name
    {
        get;
        init => field = Guard.NotNull(value);
    } = Guard.NotNull(Name);
}
