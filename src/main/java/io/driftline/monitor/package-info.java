/** What happens to one series: its clock, intervals, alerts, forecasts and interventions. */
@NullMarked
package io.driftline.monitor;

import org.jspecify.annotations.NullMarked;
