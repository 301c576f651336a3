package org.hostbin.radio;

import java.time.Duration;
import org.hostbin.link.LinkEvent;

/**
 * A link has ended with work unfinished, and the connection is going to call again.
 *
 * @param end why the link, or the last call, ended
 * @param retry counts from 1, and starts again whenever a link has got further. It is 0 during the
 *     {@linkplain Call#withWaitTime wait} for a station that has not answered yet
 * @param retries the limit given to {@link Call#withRetries}
 * @param pause the time until the next call
 */
public record Redial(LinkEvent.Ended end, int retry, int retries, Duration pause) {}
