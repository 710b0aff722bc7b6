namespace Cmaes.Functional;

/// <summary>A point that needs an answer. The <see cref="Dispatch"/>'s lock guards it.</summary>
internal sealed class OpenPoint(Order order, int index)
{
    public Order Order => order;

    public int Index => index;

    public bool IsLarge => order.Samples.Dimension > Upload.MostWhole;

    public List<Attempt> Attempts { get; } = [];

    /// <summary>The workers that fell silent while they had it.</summary>
    public List<Member> Lost { get; } = [];

    public CancellationTokenSource Unwanted { get; } = new();

    public bool IsClosed { get; private set; }

    /// <summary>Drops the attempts that are still under way.</summary>
    public void Close()
    {
        IsClosed = true;
        if (Attempts.Count > 0)
        {
            Unwanted.CancelAsync().Ignore();
        }
    }
}
