using System.Runtime.CompilerServices;

namespace Backshift;

/// <summary>Checks of null at the public edge, for where a statement does not fit.</summary>
internal static class Guard
{
    /// <summary>The argument itself.</summary>
    /// <exception cref="ArgumentNullException">It is null.</exception>
    public static T NotNull<T>(T argument, [CallerArgumentExpression(nameof(argument))] string? name = null)
        where T : class? => argument ?? throw new ArgumentNullException(name);

    /// <summary>The items of an argument, read once.</summary>
    /// <exception cref="ArgumentNullException">It is null, or one of its items is.</exception>
    public static T[] NoNulls<T>(IEnumerable<T> items, [CallerArgumentExpression(nameof(items))] string? name = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(items, name);
        T[] copy = [.. items];
        if (Array.Exists(copy, item => item is null))
        {
            throw NullItem(name);
        }

        return copy;
    }

    /// <summary>The error for an argument that holds a null.</summary>
    public static ArgumentNullException NullItem(string? name) => new(name, "One of its items is null.");
}
