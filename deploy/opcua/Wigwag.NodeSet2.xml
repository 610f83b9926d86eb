<?xml version="1.0"?>
<UANodeSet xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:uax="http://opcfoundation.org/UA/2008/02/Types.xsd" xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd" xmlns:ns1="urn:wigwag:types/Type.xsd">
    <NamespaceUris>
        <Uri>urn:wigwag:types</Uri>
    </NamespaceUris>
    <Models>
        <Model ModelUri="urn:wigwag:types" Version="1.0.0" PublicationDate="2026-12-21T00:00:00.000Z">
            <RequiredModel ModelUri="http://opcfoundation.org/UA/" Version="1.05.07" PublicationDate="2026-05-01T00:00:00.000Z"/>
        </Model>
    </Models>
    <Aliases>
        <Alias Alias="Argument">i=296</Alias>
        <Alias Alias="Boolean">i=1</Alias>
        <Alias Alias="Double">i=11</Alias>
        <Alias Alias="HasComponent">i=47</Alias>
        <Alias Alias="HasModellingRule">i=37</Alias>
        <Alias Alias="HasProperty">i=46</Alias>
        <Alias Alias="HasSubtype">i=45</Alias>
        <Alias Alias="HasTypeDefinition">i=40</Alias>
        <Alias Alias="String">i=12</Alias>
        <Alias Alias="UInt32">i=7</Alias>
    </Aliases>
<!--ReferenceTypes-->
<!--ObjectTypes-->
<!--ObjectType - 1:BarrierType {{{{ -->
    <UAObjectType NodeId="ns=1;s=BarrierType" BrowseName="1:BarrierType">
        <DisplayName>BarrierType</DisplayName>
        <Description>A lifting barrier</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=BarrierType/Above45</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=BarrierType/Drive</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=BarrierType/Group</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=BarrierType/HoldUp</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=BarrierType/Intact</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=BarrierType/Lower</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=BarrierType/Lowered</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=BarrierType/Raise</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=BarrierType/Raised</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=BarrierType/Side</Reference>
        </References>
    </UAObjectType>
    <UAVariable NodeId="ns=1;s=BarrierType/Above45" BrowseName="1:Above45" ParentNodeId="ns=1;s=BarrierType" DataType="Boolean">
        <DisplayName>Above45</DisplayName>
        <Description>Proved at 45 degrees or more</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/Drive" BrowseName="1:Drive" ParentNodeId="ns=1;s=BarrierType" DataType="String">
        <DisplayName>Drive</DisplayName>
        <Description>gravity or motor</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/Group" BrowseName="1:Group" ParentNodeId="ns=1;s=BarrierType" DataType="String">
        <DisplayName>Group</DisplayName>
        <Description>entry or exit</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/HoldUp" BrowseName="1:HoldUp" ParentNodeId="ns=1;s=BarrierType" DataType="Boolean">
        <DisplayName>HoldUp</DisplayName>
        <Description>Ordered to rise and stay up</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/Intact" BrowseName="1:Intact" ParentNodeId="ns=1;s=BarrierType" DataType="Boolean">
        <DisplayName>Intact</DisplayName>
        <Description>The boom is not dislocated</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/Lower" BrowseName="1:Lower" ParentNodeId="ns=1;s=BarrierType" DataType="Boolean">
        <DisplayName>Lower</DisplayName>
        <Description>Driven down</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/Lowered" BrowseName="1:Lowered" ParentNodeId="ns=1;s=BarrierType" DataType="Boolean">
        <DisplayName>Lowered</DisplayName>
        <Description>Proved lowered</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/Raise" BrowseName="1:Raise" ParentNodeId="ns=1;s=BarrierType" DataType="Boolean">
        <DisplayName>Raise</DisplayName>
        <Description>Driven up</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/Raised" BrowseName="1:Raised" ParentNodeId="ns=1;s=BarrierType" DataType="Boolean">
        <DisplayName>Raised</DisplayName>
        <Description>Proved raised</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=BarrierType/Side" BrowseName="1:Side" ParentNodeId="ns=1;s=BarrierType" DataType="String">
        <DisplayName>Side</DisplayName>
        <Description>The side of the railway on which it stands: a or b</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--ObjectType - 1:BarrierType }}}}-->
<!--ObjectType - 1:ControlType {{{{ -->
    <UAObjectType NodeId="ns=1;s=ControlType" BrowseName="1:ControlType">
        <DisplayName>ControlType</DisplayName>
        <Description>Which one session may give commands</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=ControlType/Holder</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=ControlType/Release</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=ControlType/Take</Reference>
        </References>
    </UAObjectType>
    <UAVariable NodeId="ns=1;s=ControlType/Holder" BrowseName="1:Holder" ParentNodeId="ns=1;s=ControlType" DataType="String">
        <DisplayName>Holder</DisplayName>
        <Description>The user whose session has control; empty if none has</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAMethod NodeId="ns=1;s=ControlType/Release" BrowseName="1:Release" ParentNodeId="ns=1;s=ControlType">
        <DisplayName>Release</DisplayName>
        <Description>Gives control up. A maintainer may release it from any session</Description>
        <References>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=ControlType/Release-InputArguments</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=ControlType/Release-OutputArguments</Reference>
        </References>
    </UAMethod>
    <UAVariable NodeId="ns=1;s=ControlType/Release-InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=ControlType/Release" ValueRank="1" DataType="Argument">
        <DisplayName>InputArguments</DisplayName>
        <Description>It takes no inputs</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
        <Value>
            <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd"/>
        </Value>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=ControlType/Release-OutputArguments" BrowseName="OutputArguments" ParentNodeId="ns=1;s=ControlType/Release" ValueRank="1" ArrayDimensions="2" DataType="Argument">
        <DisplayName>OutputArguments</DisplayName>
        <Description>The outcome, and the reason for it</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
        <Value>
            <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd">
                <ExtensionObject>
                    <TypeId>
                        <Identifier>i=297</Identifier>
                    </TypeId>
                    <Body>
                        <Argument>
                            <Name>Outcome</Name>
                            <DataType>
                                <Identifier>i=12</Identifier>
                            </DataType>
                            <ValueRank>-1</ValueRank>
                            <ArrayDimensions/>
                            <Description>
                                <Text>accepted, refused or expired</Text>
                            </Description>
                        </Argument>
                    </Body>
                </ExtensionObject>
                <ExtensionObject>
                    <TypeId>
                        <Identifier>i=297</Identifier>
                    </TypeId>
                    <Body>
                        <Argument>
                            <Name>Reason</Name>
                            <DataType>
                                <Identifier>i=12</Identifier>
                            </DataType>
                            <ValueRank>-1</ValueRank>
                            <ArrayDimensions/>
                            <Description>
                                <Text>Why it was not accepted; empty if it was</Text>
                            </Description>
                        </Argument>
                    </Body>
                </ExtensionObject>
            </ListOfExtensionObject>
        </Value>
    </UAVariable>
    <UAMethod NodeId="ns=1;s=ControlType/Take" BrowseName="1:Take" ParentNodeId="ns=1;s=ControlType">
        <DisplayName>Take</DisplayName>
        <Description>Takes control, if no other session has it</Description>
        <References>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=ControlType/Take-InputArguments</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=ControlType/Take-OutputArguments</Reference>
        </References>
    </UAMethod>
    <UAVariable NodeId="ns=1;s=ControlType/Take-InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=ControlType/Take" ValueRank="1" DataType="Argument">
        <DisplayName>InputArguments</DisplayName>
        <Description>It takes no inputs</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
        <Value>
            <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd"/>
        </Value>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=ControlType/Take-OutputArguments" BrowseName="OutputArguments" ParentNodeId="ns=1;s=ControlType/Take" ValueRank="1" ArrayDimensions="2" DataType="Argument">
        <DisplayName>OutputArguments</DisplayName>
        <Description>The outcome, and the reason for it</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
        <Value>
            <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd">
                <ExtensionObject>
                    <TypeId>
                        <Identifier>i=297</Identifier>
                    </TypeId>
                    <Body>
                        <Argument>
                            <Name>Outcome</Name>
                            <DataType>
                                <Identifier>i=12</Identifier>
                            </DataType>
                            <ValueRank>-1</ValueRank>
                            <ArrayDimensions/>
                            <Description>
                                <Text>accepted, refused or expired</Text>
                            </Description>
                        </Argument>
                    </Body>
                </ExtensionObject>
                <ExtensionObject>
                    <TypeId>
                        <Identifier>i=297</Identifier>
                    </TypeId>
                    <Body>
                        <Argument>
                            <Name>Reason</Name>
                            <DataType>
                                <Identifier>i=12</Identifier>
                            </DataType>
                            <ValueRank>-1</ValueRank>
                            <ArrayDimensions/>
                            <Description>
                                <Text>Why it was not accepted; empty if it was</Text>
                            </Description>
                        </Argument>
                    </Body>
                </ExtensionObject>
            </ListOfExtensionObject>
        </Value>
    </UAVariable>
<!--ObjectType - 1:ControlType }}}}-->
<!--ObjectType - 1:CrossingAlarmType {{{{ -->
    <UAObjectType NodeId="ns=1;s=CrossingAlarmType" BrowseName="1:CrossingAlarmType">
        <DisplayName>CrossingAlarmType</DisplayName>
        <Description>An alarm of a level crossing. It cannot be disabled, suppressed or shelved</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=2915</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingAlarmType/Origin</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingAlarmType/RequiredBy</Reference>
        </References>
    </UAObjectType>
    <UAVariable NodeId="ns=1;s=CrossingAlarmType/Origin" BrowseName="1:Origin" ParentNodeId="ns=1;s=CrossingAlarmType" DataType="String">
        <DisplayName>Origin</DisplayName>
        <Description>crossing (its logic), system (the controller) or clause (a breach of the Order)</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingAlarmType/RequiredBy" BrowseName="1:RequiredBy" ParentNodeId="ns=1;s=CrossingAlarmType" DataType="String">
        <DisplayName>RequiredBy</DisplayName>
        <Description>The paragraph of the Order that requires it; empty on a maintenance alarm</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--ObjectType - 1:CrossingAlarmType }}}}-->
<!--ObjectType - 1:CrossingType {{{{ -->
    <UAObjectType NodeId="ns=1;s=CrossingType" BrowseName="1:CrossingType">
        <DisplayName>CrossingType</DisplayName>
        <Description>A level crossing and its controller</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Alarms</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Barriers</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Commands</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Conditions</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Control</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Description</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Devices</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Fingerprint</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Health</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Indications</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Name</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Order</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Points</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/RailSignals</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Refusals</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/RoadSignals</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Role</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Title</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/TrackSections</Reference>
        </References>
    </UAObjectType>
<!--Object - 1:Alarms {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Alarms" BrowseName="1:Alarms" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Alarms</DisplayName>
        <Description>Each alarm as a Boolean that is true while it is active</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:Alarms }}}} -->
<!--Object - 1:Barriers {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Barriers" BrowseName="1:Barriers" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Barriers</DisplayName>
        <Description>The barriers</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:Barriers }}}} -->
<!--Object - 1:Commands {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Commands" BrowseName="1:Commands" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Commands</DisplayName>
        <Description>A method for each command</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:Commands }}}} -->
<!--Object - 1:Conditions {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Conditions" BrowseName="1:Conditions" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Conditions</DisplayName>
        <Description>Each alarm as a condition, with its acknowledgement</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:Conditions }}}} -->
<!--Object - 1:Control {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Control" BrowseName="1:Control" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Control</DisplayName>
        <Description>Which one session may give commands</Description>
        <References>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
            <Reference ReferenceType="HasTypeDefinition">ns=1;s=ControlType</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Control/Holder</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Control/Release</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Control/Take</Reference>
        </References>
    </UAObject>
    <UAVariable NodeId="ns=1;s=CrossingType/Control/Holder" BrowseName="1:Holder" ParentNodeId="ns=1;s=CrossingType/Control" DataType="String">
        <DisplayName>Holder</DisplayName>
        <Description>The user whose session has control; empty if none has</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAMethod NodeId="ns=1;s=CrossingType/Control/Release" BrowseName="1:Release" ParentNodeId="ns=1;s=CrossingType/Control">
        <DisplayName>Release</DisplayName>
        <Description>Gives control up. A maintainer may release it from any session</Description>
        <References>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Control/Release-InputArguments</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Control/Release-OutputArguments</Reference>
        </References>
    </UAMethod>
    <UAVariable NodeId="ns=1;s=CrossingType/Control/Release-InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=CrossingType/Control/Release" ValueRank="1" DataType="Argument">
        <DisplayName>InputArguments</DisplayName>
        <Description>It takes no inputs</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
        <Value>
            <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd"/>
        </Value>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Control/Release-OutputArguments" BrowseName="OutputArguments" ParentNodeId="ns=1;s=CrossingType/Control/Release" ValueRank="1" ArrayDimensions="2" DataType="Argument">
        <DisplayName>OutputArguments</DisplayName>
        <Description>The outcome, and the reason for it</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
        <Value>
            <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd">
                <ExtensionObject>
                    <TypeId>
                        <Identifier>i=297</Identifier>
                    </TypeId>
                    <Body>
                        <Argument>
                            <Name>Outcome</Name>
                            <DataType>
                                <Identifier>i=12</Identifier>
                            </DataType>
                            <ValueRank>-1</ValueRank>
                            <ArrayDimensions/>
                            <Description>
                                <Text>accepted, refused or expired</Text>
                            </Description>
                        </Argument>
                    </Body>
                </ExtensionObject>
                <ExtensionObject>
                    <TypeId>
                        <Identifier>i=297</Identifier>
                    </TypeId>
                    <Body>
                        <Argument>
                            <Name>Reason</Name>
                            <DataType>
                                <Identifier>i=12</Identifier>
                            </DataType>
                            <ValueRank>-1</ValueRank>
                            <ArrayDimensions/>
                            <Description>
                                <Text>Why it was not accepted; empty if it was</Text>
                            </Description>
                        </Argument>
                    </Body>
                </ExtensionObject>
            </ListOfExtensionObject>
        </Value>
    </UAVariable>
    <UAMethod NodeId="ns=1;s=CrossingType/Control/Take" BrowseName="1:Take" ParentNodeId="ns=1;s=CrossingType/Control">
        <DisplayName>Take</DisplayName>
        <Description>Takes control, if no other session has it</Description>
        <References>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Control/Take-InputArguments</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=CrossingType/Control/Take-OutputArguments</Reference>
        </References>
    </UAMethod>
    <UAVariable NodeId="ns=1;s=CrossingType/Control/Take-InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=CrossingType/Control/Take" ValueRank="1" DataType="Argument">
        <DisplayName>InputArguments</DisplayName>
        <Description>It takes no inputs</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
        <Value>
            <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd"/>
        </Value>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Control/Take-OutputArguments" BrowseName="OutputArguments" ParentNodeId="ns=1;s=CrossingType/Control/Take" ValueRank="1" ArrayDimensions="2" DataType="Argument">
        <DisplayName>OutputArguments</DisplayName>
        <Description>The outcome, and the reason for it</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
        <Value>
            <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd">
                <ExtensionObject>
                    <TypeId>
                        <Identifier>i=297</Identifier>
                    </TypeId>
                    <Body>
                        <Argument>
                            <Name>Outcome</Name>
                            <DataType>
                                <Identifier>i=12</Identifier>
                            </DataType>
                            <ValueRank>-1</ValueRank>
                            <ArrayDimensions/>
                            <Description>
                                <Text>accepted, refused or expired</Text>
                            </Description>
                        </Argument>
                    </Body>
                </ExtensionObject>
                <ExtensionObject>
                    <TypeId>
                        <Identifier>i=297</Identifier>
                    </TypeId>
                    <Body>
                        <Argument>
                            <Name>Reason</Name>
                            <DataType>
                                <Identifier>i=12</Identifier>
                            </DataType>
                            <ValueRank>-1</ValueRank>
                            <ArrayDimensions/>
                            <Description>
                                <Text>Why it was not accepted; empty if it was</Text>
                            </Description>
                        </Argument>
                    </Body>
                </ExtensionObject>
            </ListOfExtensionObject>
        </Value>
    </UAVariable>
<!--Object - 1:Control }}}} -->
    <UAVariable NodeId="ns=1;s=CrossingType/Description" BrowseName="1:Description" ParentNodeId="ns=1;s=CrossingType" DataType="String">
        <DisplayName>Description</DisplayName>
        <Description>Its equipment, points, commands, indications and alarms, as JSON</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--Object - 1:Devices {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Devices" BrowseName="1:Devices" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Devices</DisplayName>
        <Description>The I/O modules</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:Devices }}}} -->
    <UAVariable NodeId="ns=1;s=CrossingType/Fingerprint" BrowseName="1:Fingerprint" ParentNodeId="ns=1;s=CrossingType" DataType="String">
        <DisplayName>Fingerprint</DisplayName>
        <Description>SHA-256 of the running program</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--Object - 1:Health {{{{ -->
<!--ObjectType - 1:HealthType {{{{ -->
    <UAObjectType NodeId="ns=1;s=HealthType" BrowseName="1:HealthType">
        <DisplayName>HealthType</DisplayName>
        <Description>How the controller itself is faring</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=HealthType/Heartbeat</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=HealthType/IoOk</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=HealthType/LongestGapMs</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=HealthType/Overruns</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=HealthType/ScanPeriodMs</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=HealthType/Scans</Reference>
        </References>
    </UAObjectType>
    <UAVariable NodeId="ns=1;s=HealthType/Heartbeat" BrowseName="1:Heartbeat" ParentNodeId="ns=1;s=HealthType" DataType="UInt32">
        <DisplayName>Heartbeat</DisplayName>
        <Description>Goes up twice a second while the controller scans</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=HealthType/IoOk" BrowseName="1:IoOk" ParentNodeId="ns=1;s=HealthType" DataType="Boolean">
        <DisplayName>IoOk</DisplayName>
        <Description>Every device's inputs are fresh</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=HealthType/LongestGapMs" BrowseName="1:LongestGapMs" ParentNodeId="ns=1;s=HealthType" DataType="Double">
        <DisplayName>LongestGapMs</DisplayName>
        <Description>The longest gap between two scans, in milliseconds</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=HealthType/Overruns" BrowseName="1:Overruns" ParentNodeId="ns=1;s=HealthType" DataType="Double">
        <DisplayName>Overruns</DisplayName>
        <Description>Scans that began later than the longest gap allowed</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=HealthType/ScanPeriodMs" BrowseName="1:ScanPeriodMs" ParentNodeId="ns=1;s=HealthType" DataType="Double">
        <DisplayName>ScanPeriodMs</DisplayName>
        <Description>The scan period, in milliseconds</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=HealthType/Scans" BrowseName="1:Scans" ParentNodeId="ns=1;s=HealthType" DataType="Double">
        <DisplayName>Scans</DisplayName>
        <Description>Scans since the controller started</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--ObjectType - 1:HealthType }}}}-->
    <UAObject NodeId="ns=1;s=CrossingType/Health" BrowseName="1:Health" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Health</DisplayName>
        <Description>How the controller itself is faring</Description>
        <References>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Health/Heartbeat</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Health/IoOk</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Health/LongestGapMs</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Health/Overruns</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Health/ScanPeriodMs</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=CrossingType/Health/Scans</Reference>
            <Reference ReferenceType="HasTypeDefinition">ns=1;s=HealthType</Reference>
        </References>
    </UAObject>
    <UAVariable NodeId="ns=1;s=CrossingType/Health/Heartbeat" BrowseName="1:Heartbeat" ParentNodeId="ns=1;s=CrossingType/Health" DataType="UInt32">
        <DisplayName>Heartbeat</DisplayName>
        <Description>Goes up twice a second while the controller scans</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Health/IoOk" BrowseName="1:IoOk" ParentNodeId="ns=1;s=CrossingType/Health" DataType="Boolean">
        <DisplayName>IoOk</DisplayName>
        <Description>Every device's inputs are fresh</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Health/LongestGapMs" BrowseName="1:LongestGapMs" ParentNodeId="ns=1;s=CrossingType/Health" DataType="Double">
        <DisplayName>LongestGapMs</DisplayName>
        <Description>The longest gap between two scans, in milliseconds</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Health/Overruns" BrowseName="1:Overruns" ParentNodeId="ns=1;s=CrossingType/Health" DataType="Double">
        <DisplayName>Overruns</DisplayName>
        <Description>Scans that began later than the longest gap allowed</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Health/ScanPeriodMs" BrowseName="1:ScanPeriodMs" ParentNodeId="ns=1;s=CrossingType/Health" DataType="Double">
        <DisplayName>ScanPeriodMs</DisplayName>
        <Description>The scan period, in milliseconds</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Health/Scans" BrowseName="1:Scans" ParentNodeId="ns=1;s=CrossingType/Health" DataType="Double">
        <DisplayName>Scans</DisplayName>
        <Description>Scans since the controller started</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--Object - 1:Health }}}} -->
<!--Object - 1:Indications {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Indications" BrowseName="1:Indications" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Indications</DisplayName>
        <Description>What the signaller is shown</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:Indications }}}} -->
    <UAVariable NodeId="ns=1;s=CrossingType/Name" BrowseName="1:Name" ParentNodeId="ns=1;s=CrossingType" DataType="String">
        <DisplayName>Name</DisplayName>
        <Description>Its name in the crossing file</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Order" BrowseName="1:Order" ParentNodeId="ns=1;s=CrossingType" DataType="String">
        <DisplayName>Order</DisplayName>
        <Description>The legal name of its Order</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--Object - 1:Points {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Points" BrowseName="1:Points" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Points</DisplayName>
        <Description>Every field input and output</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:Points }}}} -->
<!--Object - 1:RailSignals {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/RailSignals" BrowseName="1:RailSignals" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>RailSignals</DisplayName>
        <Description>The protecting signals</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:RailSignals }}}} -->
<!--Object - 1:Refusals {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/Refusals" BrowseName="1:Refusals" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>Refusals</DisplayName>
        <Description>Why each command would be refused now; empty if it would not</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:Refusals }}}} -->
<!--Object - 1:RoadSignals {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/RoadSignals" BrowseName="1:RoadSignals" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>RoadSignals</DisplayName>
        <Description>The road traffic light signals</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:RoadSignals }}}} -->
    <UAVariable NodeId="ns=1;s=CrossingType/Role" BrowseName="1:Role" ParentNodeId="ns=1;s=CrossingType" DataType="String">
        <DisplayName>Role</DisplayName>
        <Description>The role of the session that reads this: observer, signaller or maintainer</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=CrossingType/Title" BrowseName="1:Title" ParentNodeId="ns=1;s=CrossingType" DataType="String">
        <DisplayName>Title</DisplayName>
        <Description>What to call it on a display</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--Object - 1:TrackSections {{{{ -->
    <UAObject NodeId="ns=1;s=CrossingType/TrackSections" BrowseName="1:TrackSections" ParentNodeId="ns=1;s=CrossingType">
        <DisplayName>TrackSections</DisplayName>
        <Description>The track sections</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAObject>
<!--Object - 1:TrackSections }}}} -->
<!--ObjectType - 1:CrossingType }}}}-->
<!--ObjectType - 1:FieldDeviceType {{{{ -->
    <UAObjectType NodeId="ns=1;s=FieldDeviceType" BrowseName="1:FieldDeviceType">
        <DisplayName>FieldDeviceType</DisplayName>
        <Description>A Modbus I/O module</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=FieldDeviceType/Errors</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=FieldDeviceType/Ok</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=FieldDeviceType/Problem</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=FieldDeviceType/Reconnects</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=FieldDeviceType/Requests</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=FieldDeviceType/RoundTripMs</Reference>
        </References>
    </UAObjectType>
    <UAVariable NodeId="ns=1;s=FieldDeviceType/Errors" BrowseName="1:Errors" ParentNodeId="ns=1;s=FieldDeviceType" DataType="Double">
        <DisplayName>Errors</DisplayName>
        <Description>Requests that failed</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=FieldDeviceType/Ok" BrowseName="1:Ok" ParentNodeId="ns=1;s=FieldDeviceType" DataType="Boolean">
        <DisplayName>Ok</DisplayName>
        <Description>Its inputs are fresh</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=FieldDeviceType/Problem" BrowseName="1:Problem" ParentNodeId="ns=1;s=FieldDeviceType" DataType="String">
        <DisplayName>Problem</DisplayName>
        <Description>The last thing that went wrong; empty if nothing has</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=FieldDeviceType/Reconnects" BrowseName="1:Reconnects" ParentNodeId="ns=1;s=FieldDeviceType" DataType="Double">
        <DisplayName>Reconnects</DisplayName>
        <Description>Times that the link was made again</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=FieldDeviceType/Requests" BrowseName="1:Requests" ParentNodeId="ns=1;s=FieldDeviceType" DataType="Double">
        <DisplayName>Requests</DisplayName>
        <Description>Requests sent since the controller started</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=FieldDeviceType/RoundTripMs" BrowseName="1:RoundTripMs" ParentNodeId="ns=1;s=FieldDeviceType" DataType="Double">
        <DisplayName>RoundTripMs</DisplayName>
        <Description>The time that a request takes, in milliseconds</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--ObjectType - 1:FieldDeviceType }}}}-->
<!--ObjectType - 1:RailSignalType {{{{ -->
    <UAObjectType NodeId="ns=1;s=RailSignalType" BrowseName="1:RailSignalType">
        <DisplayName>RailSignalType</DisplayName>
        <Description>A railway signal that protects the crossing</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=RailSignalType/Label</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=RailSignalType/Line</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=RailSignalType/Released</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=RailSignalType/RouteSet</Reference>
        </References>
    </UAObjectType>
    <UAVariable NodeId="ns=1;s=RailSignalType/Label" BrowseName="1:Label" ParentNodeId="ns=1;s=RailSignalType" DataType="String">
        <DisplayName>Label</DisplayName>
        <Description>Its number on the railway</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=RailSignalType/Line" BrowseName="1:Line" ParentNodeId="ns=1;s=RailSignalType" DataType="String">
        <DisplayName>Line</DisplayName>
        <Description>The line that it stands on</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=RailSignalType/Released" BrowseName="1:Released" ParentNodeId="ns=1;s=RailSignalType" DataType="Boolean">
        <DisplayName>Released</DisplayName>
        <Description>The crossing permits it to clear</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=RailSignalType/RouteSet" BrowseName="1:RouteSet" ParentNodeId="ns=1;s=RailSignalType" DataType="Boolean">
        <DisplayName>RouteSet</DisplayName>
        <Description>The interlocking has set the route from it</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
<!--ObjectType - 1:RailSignalType }}}}-->
<!--ObjectType - 1:RoadSignalType {{{{ -->
    <UAObjectType NodeId="ns=1;s=RoadSignalType" BrowseName="1:RoadSignalType">
        <DisplayName>RoadSignalType</DisplayName>
        <Description>A road traffic light signal: an amber and a pair of flashing reds</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=RoadSignalType/RedLeftLit</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=RoadSignalType/RedRightLit</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=RoadSignalType/Side</Reference>
        </References>
    </UAObjectType>
    <UAVariable NodeId="ns=1;s=RoadSignalType/RedLeftLit" BrowseName="1:RedLeftLit" ParentNodeId="ns=1;s=RoadSignalType" DataType="Boolean">
        <DisplayName>RedLeftLit</DisplayName>
        <Description>Current flows in the left red lamp</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=RoadSignalType/RedRightLit" BrowseName="1:RedRightLit" ParentNodeId="ns=1;s=RoadSignalType" DataType="Boolean">
        <DisplayName>RedRightLit</DisplayName>
        <Description>Current flows in the right red lamp</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=RoadSignalType/Side" BrowseName="1:Side" ParentNodeId="ns=1;s=RoadSignalType" DataType="String">
        <DisplayName>Side</DisplayName>
        <Description>The side of the railway on which it stands: a or b</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--ObjectType - 1:RoadSignalType }}}}-->
<!--ObjectType - 1:TrackSectionType {{{{ -->
    <UAObjectType NodeId="ns=1;s=TrackSectionType" BrowseName="1:TrackSectionType">
        <DisplayName>TrackSectionType</DisplayName>
        <Description>A length of line with its own train detection</Description>
        <References>
            <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
            <Reference ReferenceType="HasComponent">ns=1;s=TrackSectionType/Clear</Reference>
            <Reference ReferenceType="HasProperty">ns=1;s=TrackSectionType/Line</Reference>
        </References>
    </UAObjectType>
    <UAVariable NodeId="ns=1;s=TrackSectionType/Clear" BrowseName="1:Clear" ParentNodeId="ns=1;s=TrackSectionType" DataType="Boolean">
        <DisplayName>Clear</DisplayName>
        <Description>No train is in the section</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
            <Reference ReferenceType="HasModellingRule">i=80</Reference>
        </References>
    </UAVariable>
    <UAVariable NodeId="ns=1;s=TrackSectionType/Line" BrowseName="1:Line" ParentNodeId="ns=1;s=TrackSectionType" DataType="String">
        <DisplayName>Line</DisplayName>
        <Description>The line that it is part of</Description>
        <References>
            <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
            <Reference ReferenceType="HasModellingRule">i=78</Reference>
        </References>
    </UAVariable>
<!--ObjectType - 1:TrackSectionType }}}}-->
<!--VariableTypes-->
<!--Other Nodes-->
</UANodeSet>
