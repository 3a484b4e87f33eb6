using System.Text;

namespace Backshift.Presentation;

/// <summary>The text of a record that has a member which would print as the bare name of its type.</summary>
internal static class RecordText
{
    /// <summary>The compiler's text without the member Cancellation, since a token has nothing to show.</summary>
    /// <param name="name">The record's name.</param>
    /// <param name="printMembers">Its PrintMembers.</param>
    public static string WithoutToken(string name, Func<StringBuilder, bool> printMembers) =>
        Of(name, printMembers).Replace($", Cancellation = {CancellationToken.None}", "", StringComparison.Ordinal);

    /// <summary>The compiler's text, with the size of a matrix in place of its type.</summary>
    public static string WithMatrix(string name, Func<StringBuilder, bool> printMembers, double[,]? matrix)
    {
        string size = Invariant($"{matrix?.GetLength(0)} by {matrix?.GetLength(1)} matrix");
        return Of(name, printMembers).Replace(typeof(double[,]).ToString(), size, StringComparison.Ordinal);
    }

    private static string Of(string name, Func<StringBuilder, bool> printMembers)
    {
        var members = new StringBuilder();
        printMembers(members);
        return $"{name} {{ {members} }}";
    }
}
