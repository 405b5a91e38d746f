/** Holidays and other dated events, as days of the calendar. */
@NullMarked
package io.driftline.calendar;

import org.jspecify.annotations.NullMarked;
