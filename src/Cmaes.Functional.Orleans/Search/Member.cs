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

    public override string ToString() => address.Endpoint.ToString();
}
