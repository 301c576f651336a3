/**
 * Understands nodes, BBSs and terminal programs, whose wording comes from files as a {@link
 * org.hostbin.bbs.Dialect}. Start with {@link org.hostbin.bbs.PromptReader}, which tells what a
 * peer's text asks for; {@link org.hostbin.bbs.BbsCommand} tells what a line of ours asks of it.
 */
package org.hostbin.bbs;
