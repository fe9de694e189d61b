namespace Tandem.Migrations;

/// <summary>What it means that a statement failed in a rehearsal.</summary>
internal enum FailureKind
{
    /// <summary>It would fail on the real database too.</summary>
    Real,

    /// <summary>It tried to reach beyond the scratch database.</summary>
    ServerWide,

    /// <summary>It is a callback that has ended its transaction.</summary>
    EndedTransaction,

    /// <summary>It needs rows, objects or rights that only the real database has.</summary>
    Unknown,

    /// <summary>It only grants rights or changes an owner, and the copy has other roles.</summary>
    Harmless,
}
