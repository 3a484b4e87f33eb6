using Backshift.Presentation;
using OxyPlot;

namespace Backshift.Reports;

/// <summary>Hands out colours to the layers of one chart, in the order in which they are drawn.</summary>
internal sealed class LayerColours
{
    // Out of 255. Each band lies inside the one before it, and is a little darker.
    private const int FirstBandOpacity = 48;
    private const int BandOpacityStep = 16;
    private const int HighestBandOpacity = 80;

    private readonly int lineCount;
    private readonly int firstColour;
    private int marksDrawn;
    private int bandsDrawn;

    public LayerColours(Layer[] layers)
    {
        lineCount = layers.Count(layer => layer.Kind == LayerKind.Line);
        int markCount = layers.Count(layer => layer.Kind is LayerKind.Line or LayerKind.Points or LayerKind.Stems);

        // The palette starts with grey, for data that other marks are read against.
        bool startsWithData = markCount > 1 && lineCount > 0;
        firstColour = startsWithData ? 0 : 1;
    }

    /// <summary>The colour of the next line, dots or stems.</summary>
    public OxyColor NextMark(LayerKind kind)
    {
        // Dots drawn over lines pick out events, such as breaches of a limit.
        if (kind == LayerKind.Points && marksDrawn >= 2 && lineCount >= 2)
        {
            return Palette.Of(Palette.Red);
        }

        string colour = Palette.Lines[(firstColour + marksDrawn) % Palette.Lines.Count];
        marksDrawn++;
        return Palette.Of(colour);
    }

    public OxyColor NextBand()
    {
        int opacity = Math.Min(HighestBandOpacity, FirstBandOpacity + (BandOpacityStep * bandsDrawn));
        bandsDrawn++;
        return Palette.Of(Palette.Blue, (byte)opacity);
    }
}
