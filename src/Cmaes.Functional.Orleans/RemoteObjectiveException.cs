namespace Cmaes.Functional;

/// <summary>What an objective threw on a worker. It travels as text, so its type need be neither serializable nor known to the search's process.</summary>
public sealed class RemoteObjectiveException : Exception
{
    internal RemoteObjectiveException(string worker, Fault fault)
        : base($"{fault.TypeName} on the worker at {worker}: {fault.Message}") => (Worker, TypeName, Details) = (worker, fault.TypeName, fault.Details);

    /// <summary>The worker's address and port.</summary>
    public string Worker { get; }

    /// <summary>The full name of the exception's type, such as "System.IO.IOException".</summary>
    public string TypeName { get; }

    /// <summary>The exception as the worker printed it, with its stack trace and inner exceptions.</summary>
    public string Details { get; }

    /// <summary>The worker's account in place of a local trace, which an exception that is handed on and never thrown does not have.</summary>
    public override string StackTrace => Details;
}
