package org.hostbin.web;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.hostbin.link.Callsign;
import org.hostbin.serve.ServerContext;
import org.hostbin.serve.StationControl;

/**
 * What the page needs of the station that it belongs to.
 *
 * @param control gives the present one, and may be used only on {@code stationThread}
 * @param knownStations those that the settings name
 * @param airTime how long that many bytes take
 * @param shrinkLimit the bytes that a size or time such as {@code 3min} stands for
 */
public record WebContext(
    ServerContext server,
    Supplier<StationControl> control,
    Executor stationThread,
    RecentLog log,
    List<Callsign> knownStations,
    LongFunction<Duration> airTime,
    ToLongFunction<String> shrinkLimit,
    boolean isDemo) {}
