/**
 * Reads and checks the operator's settings file and the TNC profiles, both TOML, and holds the
 * values that configure a station. Start at {@link org.hostbin.settings.Config} for the settings
 * file and {@link org.hostbin.settings.Profiles} for profiles.
 */
package org.hostbin.settings;
