namespace Cmaes.Functional;

/// <summary>Why a checkpoint or journal cannot be used. In a failed <c>Fin</c> it is the error's <c>Code</c>.</summary>
public enum StorageFault
{
    /// <summary>The system would not let the file be read or written.</summary>
    Inaccessible = 1,

    /// <summary>There is no such file.</summary>
    NotFound = 2,

    /// <summary>The file ends too soon.</summary>
    CutShort = 3,

    /// <summary>The file is damaged, or of another kind altogether.</summary>
    Corrupt = 4,

    /// <summary>A later release wrote the file, in a format that this one does not know.</summary>
    NewerVersion = 5,

    /// <summary>The file is of another strategy, dimension, setting or seed.</summary>
    OtherSearch = 6,

    /// <summary>The search asks for other points than the journal holds.</summary>
    Diverged = 7,

    /// <summary>Another search is writing the journal.</summary>
    InUse = 8,
}

/// <summary>A fault that shows only while a search runs or a journal is enumerated. The file is left as it was.</summary>
public sealed class StorageException : IOException
{
    internal StorageException(StorageFault fault, string message, Exception? cause = null)
        : base(message, cause) => Fault = fault;

    /// <summary>The cause, for programs.</summary>
    public StorageFault Fault { get; }
}
