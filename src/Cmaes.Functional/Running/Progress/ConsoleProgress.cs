namespace Cmaes.Functional;

/// <summary>
/// Shows progress as text. On a terminal one line is rewritten in place. Anywhere else it writes plain lines: the first report, the last,
/// and one for each <see cref="LineInterval"/> between them.
/// </summary>
/// <remarks>As the <c>progress</c> of <c>Minimize</c> or <c>Maximize</c> it learns their budget, and when they end.</remarks>
public sealed class ConsoleProgress : IProgress<SearchProgress>, IProgress<State>
{
    private readonly Lock gate = new();
    private readonly TextWriter writer;
    private readonly Func<int>? columns;
    private Reporter? ownLoop;
    private TimeSpan? lastLine;
    private int shown;

    /// <summary>Writes to the standard error stream, which leaves standard output to the program's results.</summary>
    public ConsoleProgress()
        : this(Console.Error, Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? null : TerminalWidth)
    {
    }

    /// <summary>Writes plain lines to a writer, which stays open.</summary>
    public ConsoleProgress(TextWriter writer)
        : this(Require.NotNull(writer), null)
    {
    }

    internal ConsoleProgress(TextWriter writer, Func<int>? columns) => (this.writer, this.columns) = (writer, columns);

    /// <summary>The least time between two plain lines; five seconds unless set.</summary>
    /// <exception cref="ArgumentException">The time is negative.</exception>
    public TimeSpan LineInterval { get; init => field = Require.That(value, value >= TimeSpan.Zero, "at least 0", nameof(LineInterval)); } =
        TimeSpan.FromSeconds(5);

    /// <inheritdoc/>
    public void Report(SearchProgress value)
    {
        ArgumentNullException.ThrowIfNull(value);
        lock (gate)
        {
            if (columns is null)
            {
                Append(value);
            }
            else
            {
                // A character in the last column makes some terminals wrap.
                Rewrite(value, Math.Max(columns() - 1, 0));
            }

            writer.Flush();
        }
    }

    void IProgress<State>.Report(State value)
    {
        lock (gate)
        {
            (ownLoop ??= new(this, new(Origin: null, Stop.Never), Reporter.DefaultInterval, TimeProvider.System)).See(Require.NotNull(value));
        }
    }

    private static int TerminalWidth()
    {
        const int Usual = 80;
        try
        {
            return Console.WindowWidth is > 0 and var width ? width : Usual;
        }
        catch (Exception error) when (error is IOException or PlatformNotSupportedException)
        {
            return Usual;
        }
    }

    private void Append(SearchProgress report)
    {
        if (report.IsFinal || lastLine is not { } last || report.Elapsed - last >= LineInterval)
        {
            writer.WriteLine(report);
            lastLine = report.IsFinal ? null : report.Elapsed;
        }
    }

    // Spaces wipe the rest of the old line, so no terminal needs to know escape codes.
    private void Rewrite(SearchProgress report, int width)
    {
        var line = ProgressLine.Of(report, report.IsFinal ? int.MaxValue : width);
        writer.Write($"\r{line.PadRight(Math.Min(shown, width))}{(report.IsFinal ? writer.NewLine : "")}");
        shown = report.IsFinal ? 0 : line.Length;
    }
}
