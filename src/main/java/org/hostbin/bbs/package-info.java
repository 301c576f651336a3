/**
 * What hostbin knows of the wording of BBSs and nodes. {@link org.hostbin.bbs.PromptReader} reads
 * their prompts and answers, and {@link org.hostbin.bbs.BbsCommand} tells what a command asks of
 * them.
 */
package org.hostbin.bbs;
