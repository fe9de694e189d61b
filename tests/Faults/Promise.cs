namespace Tandem.Tests;

internal enum Promise
{
    OneCommit,
    Durable,
    OncePerCluster,
    NoSilentGap,
    NoSilentFailure,
}
