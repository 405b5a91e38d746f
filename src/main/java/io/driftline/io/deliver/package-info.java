/** Sends incidents to Alertmanager and to webhooks, at least once. */
@Internal
@NullMarked
package io.driftline.io.deliver;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
