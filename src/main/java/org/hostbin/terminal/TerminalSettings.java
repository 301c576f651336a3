package org.hostbin.terminal;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;
import org.hostbin.data.Encoding;
import org.hostbin.link.Callsign;
import org.hostbin.transfer.TransferProtocol;

/**
 * What the terminal takes from the settings.
 *
 * @param welcome the first lines on the screen
 * @param acceptsAutomatically decides from the peer's callsign and the file's size whether an offer
 *     needs no {@code /accept}
 * @param retries how many redials in a row may make no progress on an unfinished file
 * @param paths turns what the operator typed into a path
 * @param shrinkLimits turns the size or time after {@code --shrink} into bytes
 * @param clock for the times in the monitor and the heard list
 */
public record TerminalSettings(
    List<String> welcome,
    Function<Optional<Callsign>, Encoding> encodings,
    BiPredicate<Optional<Callsign>, Long> acceptsAutomatically,
    int retries,
    Function<String, Path> paths,
    ToLongBiFunction<String, TransferProtocol> shrinkLimits,
    Clock clock) {}
