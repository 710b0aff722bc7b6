namespace Cmaes.Functional;

/// <summary>A silo, as a search knows it. One that restarts has a new address, so an offer never changes.</summary>
internal sealed class Member(SiloAddress address)
{
    private volatile bool answers;

    public SiloAddress Address => address;

    /// <summary>Null until the silo has answered as a worker.</summary>
    public Offer? Offer { get; set; }

    /// <summary>Whether the latest call got through. Only then is it given points.</summary>
    public bool Answers { get => answers; set => answers = value; }

    /// <summary>The call that asks for its offer, so that there is only one at a time.</summary>
    public Task Asking { get; set; } = Task.CompletedTask;

    /// <summary>How many points of this evaluator it has. The <see cref="Dispatch"/>'s lock guards this and <see cref="Recalled"/>.</summary>
    public int Load { get; set; }

    /// <summary>How many of those it has just been asked to give back.</summary>
    public int Recalled { get; set; }

    /// <summary>Below 0 where points wait for its slots.</summary>
    public int FreeSlots => Offer!.Slots - Load;

    /// <summary>Notes that one of its points has come back, with or without an answer.</summary>
    public void Release()
    {
        Load--;
        Recalled = Math.Max(Recalled - 1, 0);
    }

    public override string ToString() => address.Endpoint.ToString();
}
