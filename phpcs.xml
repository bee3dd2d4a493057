<?xml version="1.0"?>
<ruleset name="wp-node">
	<description>WordPress's conventions, as far as PHP_CodeSniffer's own sniffs can check them.</description>
	<file>plugin</file>
	<file>demo</file>
	<arg name="extensions" value="php"/>
	<arg name="tab-width" value="4"/>
	<arg value="s"/>

	<!-- All PHP. -->
	<rule ref="Generic.CodeAnalysis.EmptyPHPStatement"/>
	<rule ref="Generic.CodeAnalysis.UnconditionalIfStatement"/>
	<rule ref="Generic.ControlStructures.InlineControlStructure"/>
	<rule ref="Generic.Files.ByteOrderMark"/>
	<rule ref="Generic.Files.LineEndings"/>
	<rule ref="Generic.Files.OneObjectStructurePerFile"/>
	<rule ref="Generic.Formatting.DisallowMultipleStatements"/>
	<rule ref="Generic.NamingConventions.UpperCaseConstantName"/>
	<rule ref="Generic.PHP.BacktickOperator"/>
	<rule ref="Generic.PHP.DeprecatedFunctions"/>
	<rule ref="Generic.PHP.DisallowShortOpenTag"/>
	<rule ref="Generic.PHP.LowerCaseConstant"/>
	<rule ref="Generic.PHP.LowerCaseKeyword"/>
	<rule ref="Generic.PHP.LowerCaseType"/>
	<rule ref="PSR2.ControlStructures.ElseIfDeclaration"/>
	<rule ref="PSR2.Files.EndFileNewline"/>
	<rule ref="Squiz.Operators.ValidLogicalOperators"/>
	<rule ref="Squiz.Scope.MethodScope"/>
	<rule ref="Squiz.WhiteSpace.SuperfluousWhitespace"/>

	<!-- The plugin alone: the demo is written in PSR-12, and holds long lines of prose. -->
	<rule ref="Generic.Arrays.DisallowShortArraySyntax"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.Classes.OpeningBraceSameLine"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.Formatting.SpaceAfterCast"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.Formatting.SpaceAfterNot"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.Functions.FunctionCallArgumentSpacing"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.Functions.OpeningFunctionBraceKernighanRitchie"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.PHP.NoSilencedErrors"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.WhiteSpace.DisallowSpaceIndent"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="PSR2.Files.ClosingTag"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Squiz.ControlStructures.ControlSignature"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Squiz.PHP.Eval"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Squiz.Strings.DoubleQuoteUsage.NotRequired"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.Files.LineLength">
		<include-pattern>*/plugin/*</include-pattern>
		<properties>
			<property name="lineLimit" value="140"/>
			<property name="absoluteLineLimit" value="140"/>
		</properties>
	</rule>
	<rule ref="Generic.WhiteSpace.ScopeIndent">
		<include-pattern>*/plugin/*</include-pattern>
		<properties>
			<property name="tabIndent" value="true"/>
		</properties>
	</rule>
	<rule ref="PEAR.Functions.FunctionCallSignature">
		<include-pattern>*/plugin/*</include-pattern>
		<properties>
			<property name="requiredSpacesAfterOpen" value="1"/>
			<property name="requiredSpacesBeforeClose" value="1"/>
		</properties>
	</rule>
	<rule ref="PSR2.ControlStructures.ControlStructureSpacing">
		<include-pattern>*/plugin/*</include-pattern>
		<properties>
			<property name="requiredSpacesAfterOpen" value="1"/>
			<property name="requiredSpacesBeforeClose" value="1"/>
		</properties>
	</rule>
	<rule ref="Squiz.Functions.FunctionDeclarationArgumentSpacing">
		<include-pattern>*/plugin/*</include-pattern>
		<properties>
			<property name="equalsSpacing" value="1"/>
			<property name="requiredSpacesAfterOpen" value="1"/>
			<property name="requiredSpacesBeforeClose" value="1"/>
		</properties>
	</rule>
	<rule ref="Squiz.Strings.ConcatenationSpacing">
		<include-pattern>*/plugin/*</include-pattern>
		<properties>
			<property name="spacing" value="1"/>
			<property name="ignoreNewlines" value="true"/>
		</properties>
	</rule>
	<rule ref="Squiz.WhiteSpace.OperatorSpacing">
		<include-pattern>*/plugin/*</include-pattern>
		<properties>
			<property name="ignoreNewlines" value="true"/>
		</properties>
	</rule>
</ruleset>
