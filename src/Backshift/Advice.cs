namespace Backshift;

/// <summary>
/// A setting that a message recommends or blames. The message names it as the library does; an application whose users
/// know it by another name can say so with <see cref="BackshiftException.Reword"/> and its like.
/// </summary>
/// <param name="Setting">The setting.</param>
/// <param name="Value">
/// The value to give it, where the message names one. A member of an enumeration is in lower case with hyphens.
/// </param>
public sealed record Advice(Setting Setting, string? Value = null);
