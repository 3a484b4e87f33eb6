using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// The observations of a Stata file, read in one pass. A variable with value labels gives its numbers, and long texts
/// (strL) are left out.
/// </summary>
internal sealed class StataSource : RowSource
{
    private const int BufferSize = 1 << 16;

    private readonly Input input;
    private readonly StataHeader header;
    private readonly StataVariable[] variables;
    private readonly byte[] observation;
    private readonly Row row = new();
    private StataBytes file;
    private bool[]? needed;

    public StataSource(Input input)
    {
        this.input = input;
        (file, header) = ReadHeader(input);
        variables = Array.FindAll(header.Variables, variable => variable.Storage != StataStorage.LongText);
        observation = new byte[header.Width];
        Header = Array.ConvertAll(variables, variable => variable.Name);
    }

    public override string[] Header { get; }

    public override Message? Choice
    {
        get
        {
            int leftOut = header.Variables.Length - variables.Length;
            return leftOut == 0 ? null : (Message)$"left out {Wording.Count(leftOut, "variable")} of long text (strL)";
        }
    }

    public override string RowNoun => "Observation";

    public override bool AssumesPoint => true;

    public override bool CanRestart => input.CanRestart;

    public override double? Progress => header.Observations > 0 ? row.Number / (double)header.Observations : null;

    public override void Select(bool[] needed) => this.needed = needed;

    public override Row? Next()
    {
        if (row.Number == header.Observations)
        {
            return null;
        }

        file.Fill(observation);
        row.Clear(row.Number + 1);
        for (int i = 0; i < variables.Length; i++)
        {
            row.AddValue(needed is null || needed[i] ? variables[i].Read(observation, file) : null);
        }

        // A wrong count of observations would otherwise pass for a shorter or a longer series.
        if (header.IsTagged && row.Number == header.Observations)
        {
            file.Expect("</data>");
        }

        return row;
    }

    public override void Restart()
    {
        input.Restart();
        (file, _) = ReadHeader(input);
        row.Clear(0);
    }

    /// <summary>The input is its owner's to close.</summary>
    public override void Dispose() { }

    private static (StataBytes File, StataHeader Header) ReadHeader(Input input)
    {
        bool isTagged = input.Head[0] == '<';
        var file = new StataBytes(new BufferedStream(input, BufferSize));
        return (file, StataHeader.Read(file, isTagged));
    }
}
