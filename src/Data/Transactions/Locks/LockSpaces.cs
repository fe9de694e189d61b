namespace Tandem.Data;

/// <summary>
/// The first halves of the keys of advisory locks. They set Tandem's locks apart from the app's, and from each other.
/// <see cref="SessionSetup.MarkSpace"/> is the third in the row.
/// </summary>
internal static class LockSpaces
{
    /// <summary>For each <see cref="AdvisoryLock"/>. It is "Tndm" in ASCII.</summary>
    public const int Named = 0x546E646D;

    public const int Callers = Named + 1;

    /// <summary>For documents whose lock is on its way from a group to a unit's own transaction.</summary>
    public const int Reservations = Named + 3;

    public const int IdempotencyKeys = Named + 4;

    public const int Definitions = Named + 5;
}
