namespace Backshift.Presentation;

/// <summary>Names the parts of an id in a record, where the result's own columns and members come first.</summary>
internal static class IdPartNames
{
    /// <summary>These are kept clear in every record, so that a failure's parts are named as a result's are.</summary>
    private static readonly string[] Reserved =
    [
        "schema",
        "id",
        "status",
        "reason",
        "warnings",
        "model",
        "summed_over",
    ];

    /// <summary>The part's own name, after id_ if that is taken.</summary>
    public static string Of(string name, IEnumerable<string> taken) =>
        Reserved.Contains(name) || taken.Contains(name) ? "id_" + name : name;
}
